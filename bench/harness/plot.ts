import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';

/** A plot on logarithmic axes. Points that such axes cannot show (zero, negative, not finite) are left out. */
export interface Plot {
  title: string;
  xLabel: string;
  yLabel: string;
  series: { name: string; points: [x: number, y: number][]; style?: 'line' | 'scatter' | 'dashed' }[];
}

const [WIDTH, HEIGHT] = [760, 420];
const [LEFT, RIGHT, TOP, BOTTOM] = [70, 560, 40, 365];
// Okabe and Ito's palette, which colour-blind readers can tell apart.
export const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

/** Maps whole decades around `values` to the pixels from `start` to `end`. */
export function logAxis(values: number[], start: number, end: number) {
  const first = Math.floor(Math.log10(values.reduce((a, b) => Math.min(a, b))));
  const last = Math.max(first + 1, Math.ceil(Math.log10(values.reduce((a, b) => Math.max(a, b)))));
  const step = Math.ceil((last - first) / 10);
  const at = (value: number) => +(start + ((Math.log10(value) - first) / (last - first)) * (end - start)).toFixed(1);
  const powers = Array.from({ length: last - first + 1 }, (_, k) => first + k).filter((power) => power % step === 0);
  const label = (power: number) => (first >= -3 && last <= 4 ? String(Number(`1e${power}`)) : `1e${power}`);
  return { at, ticks: powers.map((power) => ({ pixel: at(10 ** power), label: label(power) })) };
}

export function text(x: number, y: number, content: string, attributes = 'text-anchor="middle"'): string {
  return `<text x="${x}" y="${y}" ${attributes}>${content.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</text>`;
}

function marks(pixels: number[][], colour: string, style = 'line'): string {
  const dash = style === 'dashed' ? ' stroke-dasharray="6 4"' : '';
  const line = `<polyline points="${pixels.join(' ')}" fill="none" stroke="${colour}" stroke-width="2"${dash}/>`;
  const circles = pixels.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="2.5"/>`).join('');
  const dots = `<g fill="${colour}" fill-opacity="0.7">${circles}</g>`;
  return (style === 'scatter' ? '' : line) + (style === 'dashed' ? '' : dots);
}

/** Writes the plot as an SVG file. */
export function writePlot(path: string, { title, xLabel, yLabel, series }: Plot): void {
  const shown = series.map(({ points }) => points.filter((point) => point.every((v) => v > 0 && v < Infinity)));
  const [xs, ys] = [0, 1].map((k) => shown.flat().map((point) => point[k]));
  const x = logAxis(xs, LEFT, RIGHT);
  const y = logAxis(ys, BOTTOM, TOP);
  const grid = (path: string) => `<path d="${path}" stroke="#e2e2e2"/>`;
  const parts = [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    ...x.ticks.map(({ pixel, label }) => grid(`M${pixel} ${TOP}V${BOTTOM}`) + text(pixel, BOTTOM + 18, label)),
    ...y.ticks.map(
      ({ pixel, label }) => grid(`M${LEFT} ${pixel}H${RIGHT}`) + text(LEFT - 6, pixel + 4, label, 'text-anchor="end"'),
    ),
    `<path d="M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}Z" fill="none" stroke="#666"/>`,
    text(LEFT, TOP - 14, title, 'font-size="15" font-weight="bold"'),
    text((LEFT + RIGHT) / 2, HEIGHT - 14, xLabel),
    text(-(TOP + BOTTOM) / 2, 18, yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...series.map(({ name, style }, k) => {
      const colour = COLOURS[k % COLOURS.length];
      const row = TOP + 10 + 22 * k;
      const key = [12, 32].map((offset) => [RIGHT + offset, row]);
      const pixels = shown[k].map((point) => [x.at(point[0]), y.at(point[1])]);
      return marks(pixels, colour, style) + marks(key, colour, style) + text(RIGHT + 40, row + 4, name, '');
    }),
    '</svg>\n',
  ];
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, parts.join('\n'));
}
