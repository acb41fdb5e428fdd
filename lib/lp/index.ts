export type { Source } from '../io/source.js';
export {
  type Distance,
  type LpCondition,
  lpCondition,
  lpDualDistance,
  lpNorm,
  lpPrimalDistance,
} from './condition.js';
export { explainCondition } from './explain.js';
export type { Triplets } from './input.js';
export type { MpsFormat } from './mps/fields.js';
export type { MpsProgram } from './mps/model.js';
export { type ParseMpsOptions, parseMps, type ReadMpsOptions, readMps } from './mps/read.js';
export type { LpOptions, LpProgress } from './options.js';
export type { LinearProgram, RowType } from './program.js';
export type { Enclosure } from './proof/enclosure.js';
