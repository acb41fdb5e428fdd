// Contents for the arrays of a sampled call. Where a declaration has a rule, they are drawn until the rule accepts them,
// which also tries contents that are legal but that no routine would produce.

/** Entry (i, j) of a matrix of some character. A vector is its first column, but with no zero pattern. */
export const CHARACTERS = {
  dominant: (i, j, order, random) => (i === j ? order + 1 + random() : random() - 0.5),
  triangular: (i, j, order, random) => (i === j ? order + 1 + i + random() : i < j ? random() - 0.5 : 0),
  general: (_i, _j, _order, random) => 2 * random() - 1,
  // Standard 2×2 blocks, so complex pairs of eigenvalues.
  blocks: (i, j, _order, random) =>
    i === j ? 1 + (i >> 1) : i >> 1 === j >> 1 ? (i < j ? 1 : -2) : i < j ? random() - 0.5 : 0,
  // Every eigenvalue and singular value is repeated.
  identity: (i, j) => (i === j ? 1 : 0),
  zero: () => 0,
};

const integer = (random, low, high) => low + Math.floor(random() * (high - low + 1));

/** Pivots with 2×2 blocks in random places. `rook` gives the two rows of a block different ones. */
function blockPivots(values, random, rook) {
  for (let i = 0; i < values.length; i++) {
    const block = i + 1 < values.length && random() < 0.4;
    values[i] = (block ? -1 : 1) * (random() < 0.5 ? i + 1 : integer(random, 1, values.length));
    if (block) values[++i] = rook ? -integer(random, 1, values.length) : values[i - 1];
  }
}

const each = (value) => (values, random) => {
  for (let i = 0; i < values.length; i++) values[i] = value(i, values.length, random);
};

/** Ways to fill a vector that has a rule. They are tried in random order. */
export const GUESSES = [
  each((i) => i + 1),
  each(() => 1),
  each(() => 0),
  each((_, n) => n),
  each((i, n) => n - i),
  each((_, n, random) => integer(random, 1, n)),
  each((i, n, random) => integer(random, i + 1, Math.min(n, i + 2))),
  each((i, n, random) => integer(random, i + 1, n)),
  each((_, n, random) => integer(random, -n - 1, n + 1)),
  each((_, _n, random) => 2 * integer(random, 0, 2047) + 1),
  each((_, _n, random) => 0.5 + random()),
  (values, random) => blockPivots(values, random, false),
  (values, random) => blockPivots(values, random, true),
];

/**
 * For a rule that no guess meets: `(values, random, ...operands)` fills the array as the rule wants it.
 * A matrix comes as a MatrixView.
 */
export const MAKERS = {
  // gesvj's tolerance.
  firstAbove: (values, random, least) => values.fill(least + 1 + 9 * random()),
  // The header whose panels fill t most nearly.
  tiling(t, random, complex, panelAt, blockAt, side, m, n, k) {
    const [parts, order] = [complex ? 2 : 1, side === 'L' ? m : n];
    const draws = Array.from({ length: 400 }, () => drawTiling(order, k, random));
    const [best] = draws.filter(({ length }) => length * parts <= t.length).sort((a, b) => b.length - a.length);
    if (best) [t[panelAt * parts], t[blockAt * parts]] = [best.panel, best.block];
  },
};

function drawTiling(order, k, random) {
  const [panel, block] = [integer(random, 0, order), integer(random, 1, Math.max(1, k))];
  return { panel, block, length: 5 + block * k * (panel > k ? Math.ceil((order - k) / (panel - k)) : 1) };
}

const tilingLength = (value, random) => drawTiling(value('order'), value('k'), random).length;

/** For a scalar whose range says too little, by "family name": `(value, random)` draws it, and `value` gives the others. */
export const CHOICES = {
  // Fewer may be too few for the data.
  'stemr nzc': (value) => value('wanted'),
  'gemqr tsize': tilingLength,
  'gemlq tsize': tilingLength,
};
