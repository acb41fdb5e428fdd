/** One line of results. `target` is the most that `ours` may be or, with a peer, the most that the ratio may be. */
export interface Row {
  name: string;
  /** Seconds, bytes or a pure number. */
  unit: 's' | 'B' | '';
  ours: number;
  peer?: { name: string; value: number };
  target?: number;
}

const PREFIXES = { G: 1e9, M: 1e6, k: 1e3, '': 1, m: 1e-3, µ: 1e-6, n: 1e-9 };

function quantity(value: number, unit: Row['unit']): string {
  if (unit === '') return value.toPrecision(3);
  const [prefix, scale] = Object.entries(PREFIXES).find(([, size]) => value >= 0.9995 * size) ?? ['', 1];
  return `${(value / scale).toPrecision(3)} ${prefix}${unit}`;
}

function line(name: string, ours: string, peer: string, theirs: string, ratio: string, target: string): string {
  const cells = [name.padEnd(46), ours.padStart(9), peer.padEnd(22), theirs.padStart(9), ratio.padStart(8), target];
  return cells.join('  ').trimEnd();
}

export function missed({ ours, peer, target }: Row): boolean {
  return target !== undefined && !(ours / (peer?.value ?? 1) <= target);
}

export function heading(suite: string): string {
  return line(suite.toUpperCase(), 'ours', 'peer', 'theirs', 'ratio', 'target');
}

export function formatRow(row: Row): string {
  const { name, unit, ours, peer, target } = row;
  const verdict =
    target === undefined ? '' : `≤ ${quantity(target, peer ? '' : unit)} ${missed(row) ? 'MISSED' : 'ok'}`;
  if (!peer) return line(name, quantity(ours, unit), '', '', '', verdict);
  const ratio = quantity(ours / peer.value, '');
  return line(name, quantity(ours, unit), peer.name, quantity(peer.value, unit), ratio, verdict);
}
