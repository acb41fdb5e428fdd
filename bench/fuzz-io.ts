// The fuzzers of the file readers, at length: npx tsx bench/fuzz-io.ts [CASES] [SEED] [FUZZER…]
import { fuzzers } from '../test/io/fuzzers.js';
import { seeded } from '../test/support/random.js';

const [cases = 1e6, seed = Date.now() % 1e9] = process.argv.slice(2, 4).map(Number);
const only = process.argv.slice(4);
const SHOWN = 8;

for (const [name, fuzzer] of Object.entries(fuzzers)) {
  if (only.length > 0 && !only.includes(name)) continue;
  const random = seeded(seed);
  let failures = 0;
  for (let k = 0; k < cases; k++) {
    try {
      fuzzer(random);
    } catch (error) {
      if (++failures <= SHOWN)
        console.log(`  case ${k} ${(error as Error).message.replace(/\s*\n\s*/g, ' ').slice(0, 600)}`);
      process.exitCode = 1;
    }
  }
  console.log(`${name}: ${cases} cases from seed ${seed}, ${failures} failed`);
}
