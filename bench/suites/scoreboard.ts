// Everyday work beside NumPy and SciPy, each at its fastest call for the job. The rows are in bench/scoreboard/.
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Bench, Suite } from '../harness/bench.js';
import { writeRatios } from '../harness/ratio-plot.js';

const folder = new URL('../scoreboard/', import.meta.url);

export default async function (bench: Bench): Promise<void> {
  for (const file of readdirSync(folder)) {
    const part: Suite = (await import(new URL(file, folder).href)).default;
    await part(bench);
  }
  if (!bench.wants('')) return;
  const ratios = bench.rows.flatMap(({ name, ours, peer }) => (peer ? [{ name, ratio: ours / peer.value }] : []));
  const ours = Math.exp(ratios.reduce((sum, { ratio }) => sum + Math.log(ratio), 0) / ratios.length);
  bench.record({ name: `geometric mean of ${ratios.length} ratios`, unit: '', ours, target: 0.6 });
  if (!bench.plots) return;
  const title = `Our time over that of NumPy or SciPy. The geometric mean is ${ours.toFixed(2)}.`;
  writeRatios(fileURLToPath(new URL('../../docs/scoreboard.svg', import.meta.url)), title, ratios);
}
