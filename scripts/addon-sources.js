// Prints the addon's sources, one to a line, for binding.gyp and CMakeLists.txt.
import { filesUnder } from './setup/files.js';

console.log(filesUnder('addon', /\.cc$/).join('\n'));
