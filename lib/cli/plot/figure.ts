// A scatter plot as SVG.
import { printable } from '../../io/wording.js';
import type { Axis } from './axis.js';

export type Point = readonly [x: number, y: number];

export interface Figure {
  title: string;
  subtitle: string;
  x: Axis;
  y: Axis;
  points: readonly Point[];
  /** Points that stand for something else, drawn as rings. */
  rings?: readonly Point[];
  /** A dashed horizontal line. */
  level?: { value: number; text: string } | undefined;
}

const [WIDTH, HEIGHT] = [720, 480];
const [LEFT, RIGHT, TOP, BOTTOM] = [96, 690, 64, 424];
export const ASPECT = (RIGHT - LEFT) / (BOTTOM - TOP);
// From Okabe and Ito's palette, which colour-blind readers can tell apart.
const [BLUE, ORANGE] = ['#0072b2', '#d55e00'];

function text(x: number, y: number, content: string, attributes: string): string {
  const escaped = printable(content, 90).replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return `<text x="${x}" y="${y}" ${attributes}>${escaped}</text>`;
}

export function drawFigure({ title, subtitle, x, y, points, rings = [], level }: Figure): string {
  const across = (value: number): number => Number((LEFT + x.share(value) * (RIGHT - LEFT)).toFixed(1));
  const up = (value: number): number => Number((BOTTOM - y.share(value) * (BOTTOM - TOP)).toFixed(1));
  const radius = points.length + rings.length > 150 ? 2 : 3.5;
  const circles = (list: readonly Point[]): string =>
    list.map((point) => `<circle cx="${across(point[0])}" cy="${up(point[1])}" r="${radius}"/>`).join('\n');
  const gridLine = (path: string, value: number): string =>
    `<path d="${path}" stroke="${value === 0 ? '#999' : '#e4e4e4'}"/>`;
  const minus = (label: string): string => label.replaceAll('-', '−');

  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="sans-serif" font-size="12" fill="#222">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    text(LEFT, 28, title, 'font-size="16" font-weight="bold"'),
    text(LEFT, 49, subtitle, 'fill="#555"'),
    ...x.ticks.map(
      ({ value, text: label }) =>
        gridLine(`M${across(value)} ${TOP}V${BOTTOM}`, value) +
        text(across(value), BOTTOM + 18, minus(label), 'text-anchor="middle"'),
    ),
    ...y.ticks.map(
      ({ value, text: label }) =>
        gridLine(`M${LEFT} ${up(value)}H${RIGHT}`, value) +
        text(LEFT - 7, up(value) + 4, minus(label), 'text-anchor="end"'),
    ),
    `<path d="M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}Z" fill="none" stroke="#666"/>`,
    text((LEFT + RIGHT) / 2, HEIGHT - 14, x.label, 'text-anchor="middle" font-size="13"'),
    text(-(TOP + BOTTOM) / 2, 20, y.label, 'text-anchor="middle" font-size="13" transform="rotate(-90)"'),
    level
      ? `<path d="M${LEFT} ${up(level.value)}H${RIGHT}" stroke="${ORANGE}" stroke-dasharray="6 4"/>` +
        text(LEFT + 8, up(level.value) - 6, level.text, `fill="${ORANGE}"`)
      : '',
    `<g fill="${BLUE}" fill-opacity="0.75">${circles(points)}</g>`,
    `<g fill="white" stroke="${ORANGE}" stroke-width="1.3">${circles(rings)}</g>`,
    '</svg>\n',
  ].join('\n');
}
