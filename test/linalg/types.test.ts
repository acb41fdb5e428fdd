import { expect, test } from 'vitest';
import { runNode } from '../support/child.js';

test('the types of results follow the inputs, for a strict user of the built package', async () => {
  const flags =
    '--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --skipLibCheck --module nodenext --types node';
  const programs = ['typed', 'typed-arithmetic', 'no-casts'].map((name) => `test/linalg/fixtures/${name}.ts`);
  const args = ['node_modules/typescript/bin/tsc', ...flags.split(' '), ...programs];
  expect(await runNode(args)).toMatchObject({ stdout: '', status: 0 });
});
