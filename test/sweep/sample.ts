// Draws a call that a declaration allows, with every array at its least length. It works out the extents from the
// declaration by itself, without the generated checks.
import * as rules from '../../lib/call/contents.js';
import * as measures from '../../lib/call/measures.js';
import { view } from '../../lib/call/view.js';
import { isArray, isComplex, isInput, isKey, isSingle } from '../../scripts/generate/model.js';
import { CHARACTERS, CHOICES, GUESSES, MAKERS } from './contents.js';

const MOST_ELEMENTS = 1 << 20;

const RULES = new Map(Object.entries(rules));
const compiled = new Map();

function compile({ js, names }) {
  if (!compiled.has(js)) {
    // Arrays are made to fit the scalars, so none has room yet.
    const code = `return ${js.replace(/measures\.room\(.*?\)/g, '0')}`;
    compiled.set(js, new Function('measures', ...names.map((name) => `$${name}`), code));
  }
  return compiled.get(js);
}

// Not an Error: it is thrown often, and a stack trace is dear.
class Unsatisfied {
  constructor(message) {
    this.message = message;
  }
}

class Sample {
  args = {};
  /** The arrays that the call references, by name. */
  arrays = new Map();
  values = new Map();

  constructor(routine, plan, random) {
    Object.assign(this, { routine, plan, random });
    this.owners = new Map(
      routine.arguments.flatMap((argument) =>
        [argument.name, argument.ld, argument.type.shape?.step?.name].filter(Boolean).map((name) => [name, argument]),
      ),
    );
  }

  pick = (list) => list[Math.floor(this.random() * list.length)];

  evaluate = (expression, otherwise) =>
    expression ? compile(expression)(measures, ...expression.names.map((name) => this.value(name))) : otherwise;

  extent = (expression) => Math.max(0, Math.ceil(this.evaluate(expression)));

  value(name) {
    if (this.values.has(name)) return this.values.get(name);
    const argument = this.owners.get(name);
    if (!argument) this.values.set(name, this.evaluate(this.routine.lets.get(name)));
    else if (argument.flow === 'fixed') this.values.set(name, this.evaluate(argument.fallback));
    else if (!isArray(argument)) this.values.set(name, this.scalar(argument));
    else if (name === argument.type.shape.step?.name) this.values.set(name, this.increment(argument));
    else this.array(argument);
    return this.values.get(name);
  }

  isRead = (argument) =>
    isInput(argument) && this.evaluate(argument.when, true) && this.evaluate(argument.readWhen, true);

  scalar(argument) {
    const { name, type } = argument;
    if (!this.isRead(argument)) return this.evaluate(argument.fallback, type.letters?.[0].meaning ?? 0);
    if (type.kind === 'option') {
      const { letter, meaning } = this.plan.letters[name] ?? this.pick(type.letters);
      this.args[name] = this.random() < 0.2 ? letter.toLowerCase() : letter;
      return meaning;
    }
    const [low, high] = [this.evaluate(type.low, -Infinity), this.evaluate(type.high, Infinity)];
    const size = () => this.pick(this.plan.sizes);
    const candidates = {
      logical: () => [true, false],
      selector: () => ['lhp', 'rhp', 'iuc', 'ouc', () => this.random() < 0.5],
      float: () => [0, 1, -1, 2, 0.5, 100, -100, 1e-3, 3 * this.random()].filter((x) => x >= low && x <= high),
      integer: () => {
        const inside = Math.floor(low + this.random() * (high - low + 1));
        const free = [size(), size(), low > 0 ? low + size() : size(), ...(low < 0 ? [-1, 0, 1, -size()] : [])];
        const all = Number.isFinite(inside) ? [low, high, inside, inside] : free;
        if (argument.fallback && !argument.columnsOf) all.push(this.evaluate(argument.fallback));
        return all.filter((x) => x >= low && x <= high);
      },
    }[type.kind]();
    if (candidates.length === 0) throw new Unsatisfied(`${name} has no legal value`);
    const choose = CHOICES[`${this.routine.family} ${name}`];
    const value = choose ? choose((other) => this.value(other), this.random) : this.pick(candidates);
    this.args[name] = type.kind === 'float' && isComplex(type.precision) ? { re: value, im: this.pick([0, 1]) } : value;
    return this.args[name];
  }

  increment({ flow, type: { shape } }) {
    const { name, rule } = shape.step;
    const legal = [1, 2, 3, ...(rule === 'positive' ? [] : [-1, -2]), ...(rule === 'any' && flow === 'in' ? [0] : [])];
    this.args[name] = this.plan.padded ? this.pick(legal) : 1;
    return this.args[name];
  }

  /** The array as runs of elements, and the matrix entry that each element holds. */
  geometry(argument) {
    const { shape } = argument.type;
    const row = this.plan.layout === 'row';
    if (shape.kind === 'vector') {
      const stride = shape.step ? Math.abs(this.value(shape.step.name)) : 1;
      // The first floating-point vector of a tridiagonal or bidiagonal matrix is its diagonal.
      return {
        run: 1,
        runs: this.extent(shape.length),
        stride,
        entry: (_, j) => (argument.name === 'd' ? [j, j] : [j, j + 1]),
      };
    }
    if (shape.kind === 'packed') {
      const n = this.extent(shape.n);
      if (n * n > MOST_ELEMENTS) throw new Unsatisfied(`${argument.name} would be too large`);
      const growing = (this.evaluate(shape.uplo) === 'U') !== row;
      const entries = Array.from({ length: n }, (_, j) =>
        Array.from({ length: growing ? j + 1 : n - j }, (_, i) => (growing ? [i, j] : [j, j + i])),
      ).flat();
      return { run: entries.length, runs: 1, stride: entries.length, entry: (i) => entries[i] };
    }
    const [rows, cols] = [this.extent(shape.rows), this.extent(shape.cols)];
    const cblasBand = row && shape.bandRows && this.routine.via === 'cblas';
    const [run, runs] = cblasBand ? [rows, this.extent(shape.bandRows)] : row ? [cols, rows] : [rows, cols];
    const least = Math.max(1, run, row ? 1 : this.evaluate(argument.leastLd, 1));
    const stride = argument.ld ? least + (this.plan.padded ? this.pick([1, 3]) : 0) : run;
    const shift = shape.bandRows ? this.evaluate(cblasBand ? shape.part.below : shape.part.above) : 0;
    const stored = (i, j) => (row && !cblasBand ? [j, i] : [i, j]);
    const entry = shape.bandRows ? (i, j) => (([r, c]) => [r + c - shift, c])(stored(i, j)) : stored;
    return { run, runs, stride, entry, rows, cols };
  }

  array(argument) {
    const { name, type, flow, ld } = argument;
    const Type = type.element === 'i' ? Int32Array : isSingle(type.element) ? Float32Array : Float64Array;
    const width = isComplex(type.element) ? 2 : 1;
    const read = this.isRead(argument);
    const written =
      (flow === 'out' || flow === 'inout') &&
      this.evaluate(argument.when, true) &&
      this.evaluate(argument.writtenWhen, true);
    const { run, runs, stride, entry, rows, cols } = this.geometry(argument);
    const span = (read || written) && run > 0 && runs > 0 ? (runs - 1) * stride + run : 0;
    if (span > MOST_ELEMENTS) throw new Unsatisfied(`${name} would be too large`);
    const data = new Type(span * width).fill(type.element === 'i' ? 0 : Number.NaN);
    const operand =
      type.shape.kind === 'matrix' ? view(data, width, rows, cols, stride, this.plan.layout === 'row') : data;
    this.values.set(name, operand);
    if (ld) this.values.set(ld, stride);
    if (!read && !written) return;
    this.args[name] = data;
    if (ld && (this.plan.padded || this.random() < 0.5)) this.args[ld] = stride;
    this.arrays.set(name, { argument, data, read, written });
    if (!read) return;

    const { drawCharacter } = this.plan;
    const imaginaryPart = (re) => (drawCharacter ? re * (2 * this.random() - 1) : this.random() - 0.5);
    const fill = (character) => {
      const order = Math.max(...this.plan.sizes);
      for (let j = 0; j < runs && span > 0; j++) {
        for (let i = 0; i < run; i++) {
          const [r, c] = entry(i, j);
          const at = (j * stride + i) * width;
          data[at] = type.element === 'i' ? this.pick([0, 1]) : character(r, c, order, this.random);
          if (width === 2) data[at + 1] = r === c || data[at] === 0 ? 0 : imaginaryPart(data[at]);
        }
      }
    };
    fill(drawCharacter?.() ?? CHARACTERS[this.plan.character]);
    const active = argument.rules.filter(({ when }) => this.evaluate(when, true));
    const operandsOf = (rule) => rule.operands.map((expression) => this.evaluate(expression));
    const broken = () => active.find((rule) => RULES.get(rule.name)(operand, ...operandsOf(rule)) !== undefined);
    for (let tries = 0, rule = broken(); rule; rule = broken()) {
      if (tries++ === 60) throw new Unsatisfied(`no contents of ${name} meet ${rule.name}: add to MAKERS`);
      if (MAKERS[rule.name]) MAKERS[rule.name](operand, this.random, ...operandsOf(rule));
      else if (type.shape.kind === 'matrix') fill(drawCharacter?.() ?? this.pick(Object.values(CHARACTERS)));
      else this.pick(GUESSES)(data, this.random);
    }
  }

  complete() {
    for (const { condition } of this.routine.requirements) {
      if (!this.evaluate(condition)) throw new Unsatisfied(`no call meets ${condition.text}`);
    }
    for (const argument of this.routine.arguments.filter(isKey)) this.value(argument.name);
    if (this.plan.layout === 'row') this.args.layout = 'row';
    return this;
  }
}

/**
 * `plan`: { letters, sizes, character, layout, padded }, where `letters` fixes some of the options. In place of
 * `character`, `drawCharacter()` may give each array its own.
 * Returns { args, arrays }, or { reason } if the plan allows no call.
 */
export function sampleCall(routine, plan, random) {
  let reason = '';
  for (let tries = 0; tries < 60; tries++) {
    try {
      return new Sample(routine, plan, random).complete();
    } catch (error) {
      if (!(error instanceof Unsatisfied)) throw error;
      reason = error.message;
    }
  }
  return { reason };
}

/** A call, short enough for a message. Small integer arrays are given whole, since their contents steer. */
export function describeCall(args) {
  const show = (value) => {
    if (value instanceof Int32Array && value.length <= 12) return `[${value}]`;
    if (ArrayBuffer.isView(value)) return `${value.constructor.name}(${value.length})`;
    return typeof value === 'object' || typeof value === 'string' ? JSON.stringify(value) : String(value);
  };
  return Object.entries(args)
    .map(([key, value]) => `${key}: ${typeof value === 'function' ? 'a function' : show(value)}`)
    .join(', ');
}

export const copyOf = (args) =>
  Object.fromEntries(
    Object.entries(args).map(([key, value]) => [key, ArrayBuffer.isView(value) ? value.slice() : value]),
  );

export const sameBytes = (a, b) =>
  Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(Buffer.from(b.buffer, b.byteOffset, b.byteLength));
