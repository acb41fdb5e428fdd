// Checks the format of every language, and lints it. With --write, it mends what can be mended and checks no more.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { filesUnder, root } from './setup/files.js';

const write = process.argv.includes('--write');
const tool = (script: string): string[] => [process.execPath, join(root, 'node_modules', script)];

const cpp = ['addon', 'bench', 'test']
  .flatMap((folder) => filesUnder(folder, /\.(cc?|h)$/))
  .filter((file) => !file.startsWith('addon/generated/'));
const python = ['bench', 'test'].flatMap((folder) => filesUnder(folder, /\.py$/));

const biome = tool('@biomejs/biome/bin/biome');
const clangFormat = ['clang-format-22'];
const black = ['black', '--quiet', '--line-length=120'];

const commands = write
  ? [
      [...biome, 'check', '--write', '--diagnostic-level=error'],
      [...clangFormat, '-i', ...cpp],
      [...black, ...python],
    ]
  : [
      [...biome, 'ci', '--error-on-warnings'],
      [...tool('typescript/bin/tsc'), '--project', 'tsconfig.json'],
      [...clangFormat, '--dry-run', '--Werror', ...cpp],
      [...black, '--check', '--diff', ...python],
      ['pyflakes3', ...python],
    ];

for (const [program, ...args] of commands) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit' });
  if (error) console.error(`${program} is missing: sudo apt-get install black pyflakes3 clang-format-22`);
  if (status !== 0) process.exitCode = 1;
}
