// All that the generated checks can call.

export { frame } from '../backend/frame.js';
export * as rules from './contents.js';
export { argumentError, givenTwice, notAnObject, refusal, unknownKey } from './faults.js';
export * from './finite.js';
export * as measures from './measures.js';
export { assertBuffered } from './openblas-buffer.js';
export * from './operands.js';
export * from './scalars.js';
export { view } from './view.js';
