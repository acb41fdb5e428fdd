// The reverse Cuthill-McKee order (George and Liu, "Computer Solution of Large Sparse Positive Definite Systems").
import { allocate } from '../call/allocate.js';

/** Calls `visit` with the row and the column of each entry that is not zero. */
export type Pattern = (visit: (i: number, j: number) => void) => void;

/** The neighbours of node v are `neighbours[start[v]]` up to `neighbours[start[v + 1]]`, by rising degree. */
interface Graph {
  readonly start: Uint32Array;
  readonly neighbours: Int32Array;
}

/** The search for the end of a long path seldom takes more than three sweeps; this keeps its worst case linear. */
const MAX_SWEEPS = 8;

/** The order of the rows and columns of a square matrix that keeps its entries near the diagonal. */
export function reverseCuthillMcKee(n: number, pattern: Pattern): Int32Array {
  const { start, neighbours } = graphOf(n, pattern);
  const degree = (v: number): number => start[v + 1] - start[v];
  const order = allocate(Int32Array, n);
  /** The last sweep that reached each node. */
  const reached = allocate(Int32Array, n);
  let sweeps = 0;

  /** Lists the component of `root` breadth first, from `order[from]` on. */
  function sweep(root: number, from: number): { end: number; depth: number; farthest: number } {
    reached[root] = ++sweeps;
    order[from] = root;
    let [level, end, depth] = [from, from + 1, 0];
    for (; ; depth++) {
      const next = end;
      for (let k = level; k < next; k++) {
        for (let e = start[order[k]]; e < start[order[k] + 1]; e++) {
          if (reached[neighbours[e]] === sweeps) continue;
          reached[neighbours[e]] = sweeps;
          order[end++] = neighbours[e];
        }
      }
      if (end === next) break;
      level = next;
    }
    let farthest = order[level];
    for (let k = level; k < end; k++) if (degree(order[k]) < degree(farthest)) farthest = order[k];
    return { end, depth, farthest };
  }

  for (let v = 0, placed = 0; v < n; v++) {
    if (reached[v] > 0) continue;
    let levels = sweep(v, placed);
    for (let [tries, depth] = [1, 0]; tries < MAX_SWEEPS && levels.depth > depth; tries++) {
      depth = levels.depth;
      levels = sweep(levels.farthest, placed);
    }
    placed = levels.end;
  }
  return order.reverse();
}

/** The graph of A + Aᵀ, in which each edge is listed once at each of its ends. */
function graphOf(n: number, pattern: Pattern): Graph {
  const listed = adjacency(n, (link) =>
    pattern((i, j) => {
      if (i === j) return;
      link(i, j);
      link(j, i);
    }),
  );
  const lastSeenFrom = allocate(Int32Array, n);
  const eachEdge = (nodes: Int32Array, visit: (v: number, w: number) => void): void => {
    lastSeenFrom.fill(-1);
    for (const v of nodes) {
      for (let e = listed.start[v]; e < listed.start[v + 1]; e++) {
        const w = listed.neighbours[e];
        if (lastSeenFrom[w] !== v) visit(v, w);
        lastSeenFrom[w] = v;
      }
    }
  };
  const nodes = allocate(Int32Array, n).map((_, v) => v);
  const degrees = allocate(Int32Array, n);
  eachEdge(nodes, (v) => degrees[v]++);
  // Two counting sorts: the nodes by degree, and then every list, by entering the nodes in that order.
  const byDegree = adjacency(n, (link) => {
    for (const v of nodes) link(degrees[v], v);
  }).neighbours;
  return adjacency(n, (link) => eachEdge(byDegree, (v, w) => link(w, v)));
}

/** Lists, for each v, the w of the pairs (v, w), in the order in which they come. */
function adjacency(n: number, pairs: Pattern): Graph {
  const start = allocate(Uint32Array, n + 2);
  pairs((v) => start[v + 2]++);
  for (let v = 2; v < n + 2; v++) start[v] += start[v - 1];
  const neighbours = allocate(Int32Array, start[n + 1]);
  pairs((v, w) => {
    neighbours[start[v + 1]++] = w;
  });
  return { start, neighbours };
}
