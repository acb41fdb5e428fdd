// A picture of ratios: a bar for each, from 1, on a logarithmic axis.
import { writeFileSync } from 'node:fs';
import { COLOURS, logAxis, text } from './plot.js';

const WIDTH = 760;
const [LEFT, RIGHT, TOP] = [350, 720, 56];
const ROW_HEIGHT = 14;

/** Writes an SVG file, with the least ratio first. */
export function writeRatios(path: string, title: string, rows: { name: string; ratio: number }[]): void {
  const sorted = rows.toSorted((p, q) => p.ratio - q.ratio);
  const bottom = TOP + sorted.length * ROW_HEIGHT;
  const { at, ticks } = logAxis([1, ...sorted.map(({ ratio }) => ratio)], LEFT, RIGHT);
  const bars = sorted.map(({ name, ratio }, k) => {
    const y = TOP + k * ROW_HEIGHT;
    const [from, to] = [at(Math.min(1, ratio)), at(Math.max(1, ratio))];
    const colour = COLOURS[ratio <= 1 ? 0 : 1];
    const bar = `<path d="M${from} ${y + 7}H${to}" stroke="${colour}" stroke-width="10"/>`;
    return text(LEFT - 8, y + 11, name, 'text-anchor="end"') + bar + text(to + 4, y + 11, ratio.toFixed(2), '');
  });
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 10}" font-family="sans-serif" font-size="11">`,
    `<rect width="${WIDTH}" height="${bottom + 10}" fill="white"/>`,
    text(WIDTH / 2, 22, title, 'text-anchor="middle" font-size="15" font-weight="bold"'),
    ...ticks.map(
      ({ pixel, label }) => `<path d="M${pixel} ${TOP}V${bottom}" stroke="#ccc"/>${text(pixel, TOP - 6, label)}`,
    ),
    ...bars,
    '</svg>\n',
  ];
  writeFileSync(path, parts.join('\n'));
}
