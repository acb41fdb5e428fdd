export type { Format, ParseOptions, ReadOptions, Table, WriteOptions } from './options.js';
export { type Content, parseMatrix, parseTable, readMatrix, readTable } from './read.js';
export type { Source } from './source.js';
export { writeMatrix } from './write.js';
