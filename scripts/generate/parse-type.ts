// The types of the declaration language.
import { type Expression, splitList } from './expression.js';
import {
  isComplex,
  isSingle,
  type Letter,
  type Part,
  type Precision,
  type Routine,
  type Shape,
  type Type,
} from './model.js';

/** The member that a line is read for. */
export interface Context {
  routine: Routine;
  expression(text: string): Expression;
}

export function precisionOf(name: string, { precision }: Routine): Precision | undefined {
  const named: Record<string, Precision> = { float: 's', double: 'd', cfloat: 'c', cdouble: 'z' };
  return name === 'T' ? precision : name === 'real' ? (isSingle(precision) ? 's' : 'd') : named[name];
}

function parseLetter(source: string): Letter {
  const [, letter, meaning, code] = /^(\w)(?:=(\w))?(?::(\d+))?$/.exec(source) ?? [];
  if (letter === undefined) throw new Error(`${source} is not an option's letter`);
  return { letter, meaning: meaning ?? letter, code: code === undefined ? undefined : Number(code) };
}

/** The name and operands of `name(a, b)`. */
export function parseApplication(source: string): [string, string[]] {
  const [, name, list] = /^(\w+)(?:\((.*)\))?$/.exec(source.trim()) ?? [];
  if (name === undefined) throw new Error(`cannot read "${source}"`);
  return [name, splitList(list ?? '')];
}

function parsePart(source: string, context: Context): Part {
  const { routine, expression } = context;
  const [name, [first, second]] = source === '' ? ['full', []] : parseApplication(source);
  if (name === 'top') return { ...parsePart('', context), top: expression(first) };
  const edge = second === undefined ? '0' : `((${second}) == 'U' ? -1 : 0)`;
  const triangle = [`(${first}) == 'U' ? ${edge} : Infinity`, `(${first}) == 'U' ? Infinity : ${edge}`];
  const limits: Record<string, string[]> = {
    full: ['Infinity', 'Infinity'],
    upper: ['0', 'Infinity'],
    lower: ['Infinity', '0'],
    hessenberg: ['1', 'Infinity'],
    diagonals: [first, second],
    triangle,
    hermitian: triangle,
  };
  if (!limits[name]) throw new Error(`${name} is not a part of a matrix`);
  const [below, above] = limits[name].map(expression);
  return { below, above, realDiagonal: name === 'hermitian' || (name === 'triangle' && routine.hermitian) };
}

function parseStorage(source: string, context: Context): Shape {
  const { expression } = context;
  const [name, operands] = parseApplication(source);
  const [a, b, c, d] = operands.map((operand) => (/^\w+$/.test(operand) ? operand : `(${operand})`));
  const band = (height: string, m: string, n: string, kl: string, ku: string, realDiagonal: boolean): Shape => ({
    kind: 'matrix',
    rows: expression(height),
    cols: expression(n),
    part: { below: expression(kl), above: expression(ku), realDiagonal },
    bandRows: expression(m),
  });
  switch (`${name}/${operands.length}`) {
    case 'band/4':
      return band(`${c} + ${d} + 1`, a, b, c, d, false);
    case 'band/3':
      return band(`${b} + 1`, a, a, `${c} == 'U' ? 0 : ${b}`, `${c} == 'U' ? ${b} : 0`, context.routine.hermitian);
    case 'packed/2':
      return { kind: 'packed', n: expression(a), uplo: expression(b) };
    case 'rfp/2': {
      const [long, short] = [`${a} + 1 - ${a} % 2`, `ceil(${a} / 2)`];
      const [rows, cols] = [`${long} : ${short}`, `${short} : ${long}`].map((pair) =>
        expression(`${b} == 'N' ? ${pair}`),
      );
      return { kind: 'matrix', rows, cols, part: parsePart('', context) };
    }
    default:
      throw new Error(`${source} is not a kind of storage`);
  }
}

function parseShape(source: string, context: Context): Shape {
  if (!source.startsWith('[')) return parseStorage(source, context);
  let close = 0;
  for (let depth = 1; depth > 0 && ++close < source.length; ) depth += { '[': 1, ']': -1 }[source[close]] ?? 0;
  const [rows, cols] = splitList(source.slice(1, close)).map(context.expression);
  const rest = source.slice(close + 1).trim();
  if (!rows || close === source.length) throw new Error(`cannot read the extent "${source}"`);
  if (cols) return { kind: 'matrix', rows, cols, part: parsePart(rest, context) };
  if (rest === '') return { kind: 'vector', length: rows };
  const [, name, rule] = /^step (\w+)(?: (>|!=) 0)?$/.exec(rest) ?? [];
  if (name === undefined) throw new Error(`cannot read "${rest}" after a vector`);
  return { kind: 'vector', length: rows, step: { name, rule: rule === '>' ? 'positive' : rule ? 'nonzero' : 'any' } };
}

export function parseType(source: string, context: Context): Type {
  const [, head, rest] = /^(\w+)\s*(.*)$/.exec(source) ?? [];
  const { routine, expression } = context;
  if (head === 'option') return { kind: 'option', letters: parseApplication(source)[1].map(parseLetter) };
  if (head === 'select') {
    const parameters = parseApplication(source)[1].map((parameter) => parameter.split(' ')[0]);
    if (!(isComplex(routine.precision) ? [1, 2] : [2, 3]).includes(parameters.length))
      throw new Error('no such selector');
    return { kind: 'selector', precision: routine.precision, parameters };
  }
  if (source === 'size') return { kind: 'integer', low: expression('0') };
  if (source === 'bool') return { kind: 'logical' };
  const element = head === 'int' || head === 'bool' ? 'i' : precisionOf(head, routine);
  if (element === undefined) throw new Error(`${source} is not a type`);
  if (/^(\(.*\))?$/.test(rest)) {
    const [low, high] = rest
      .slice(1, -1)
      .split('..')
      .map((end) => (end.trim() ? expression(end) : undefined));
    return element === 'i' ? { kind: 'integer', low, high } : { kind: 'float', precision: element, low, high };
  }
  return { kind: 'array', element, logical: head === 'bool', shape: parseShape(rest, context) };
}
