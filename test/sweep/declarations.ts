import { packageFile } from '../../lib/backend/package-root.js';
import { readTopics } from '../../scripts/generate/parse.js';

/** Every public routine's declaration, with the `path` and `module` of its topic. */
export const declarations = readTopics(packageFile('lib', 'routines'))
  .filter(({ module }) => module !== 'internal')
  .flatMap(({ families, path, module }) =>
    families.flatMap(({ members }) => members.map((routine) => ({ ...routine, path, module }))),
  );
