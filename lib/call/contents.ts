// The rules that a declaration can name after `holds`. Each returns what is wrong with an array, or nothing.
export * from './rules/auxiliary.js';
export * from './rules/indices.js';
export * from './rules/pivots.js';
export * from './rules/schur.js';
export * from './rules/spectrum.js';
export * from './rules/tiling.js';
