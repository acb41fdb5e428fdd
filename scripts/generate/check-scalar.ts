// The JavaScript that checks a scalar argument `given_x` at the place `at_x`, and leaves its value in `$x`.
import { type Argument, isComplex, isInput, isSingle, type Letter, mustBeFinite, type Routine } from './model.js';
import { type Check, namesIn } from './plan.js';

/** JavaScript for whether the routine reads, or writes, the argument. */
export function condition({ when, readWhen, writtenWhen, flow }: Argument, access: 'read' | 'written'): string {
  if (flow === (access === 'read' ? 'out' : 'in') || (flow === 'restored' && access === 'written')) return 'false';
  return [when, access === 'read' ? readWhen : writtenWhen].flatMap((test) => test?.js ?? []).join(' && ') || 'true';
}

function readOption(name: string, given: string, letters: Letter[]): string {
  const cases = letters.map(({ letter, meaning, code }) => {
    const spellings = [...new Set([`'${letter}'`, `'${letter.toLowerCase()}'`]), ...(code === undefined ? [] : [code])];
    return `${spellings.map((spelling) => `case ${spelling}:`).join(' ')} $${name} = '${meaning}'; break;`;
  });
  const legal = JSON.stringify(letters.map(({ letter }) => letter));
  return `switch (${given}) { ${cases.join(' ')} default: throw badOption(at_${name}, ${given}, ${legal}); }`;
}

function read(routine: Routine, argument: Argument): string {
  const { name, type, fallback } = argument;
  const given = fallback ? `given_${name} === undefined ? ${fallback.js} : given_${name}` : `given_${name}`;
  const checked = (check: string, ...more: string[]): string =>
    `$${name} = ${check}(${[`at_${name}`, given, ...more].join(', ')});`;
  switch (type.kind) {
    case 'option':
      return readOption(name, given, type.letters);
    case 'integer':
      return checked('integer', type.low?.js ?? '-MOST', type.high ? `Math.min(${type.high.js}, MOST)` : 'MOST');
    case 'logical':
      return checked('logical');
    case 'float': {
      const { precision } = type;
      const finite = mustBeFinite(routine, argument)
        ? ` finiteScalar(at_${name}, $${name}, ${isSingle(precision)});`
        : '';
      // Conditions must hold for the number that the routine gets.
      const round = precision === 's' ? ` $${name} = Math.fround($${name});` : '';
      const limits = `${type.low?.js ?? '-Infinity'}, ${type.high?.js ?? 'Infinity'}`;
      const range = type.low || type.high ? ` assertWithin(at_${name}, $${name}, ${limits});` : '';
      return checked(isComplex(precision) ? 'complex' : 'real') + finite + round + range;
    }
    default:
      return checked('region', 'enqueue !== undefined');
  }
}

/** What is passed for a scalar that is not read. */
function placeholder({ type, fallback }: Argument): string {
  const value = fallback?.js ?? (type.kind === 'option' ? `'${type.letters[0].meaning}'` : '0');
  return type.kind === 'float' && isComplex(type.precision) ? `{ re: ${value}, im: 0 }` : value;
}

export function checkScalar(routine: Routine, argument: Argument): Check {
  const { name, type, flow, when, readWhen, fallback } = argument;
  const uses = namesIn(when, readWhen, fallback, ...('low' in type && isInput(argument) ? [type.low, type.high] : []));
  if (!isInput(argument)) {
    const code = [`const $${name} = ${placeholder(argument)};`];
    if (flow === 'fixed' && type.kind === 'integer') code.push(`workspace(at_${name}, $${name});`);
    return { defines: flow === 'fixed' ? name : undefined, stage: 'workspace', uses, code };
  }
  const test = condition(argument, 'read');
  const code =
    test === 'true'
      ? read(routine, argument)
      : `if (${test}) { ${read(routine, argument)} } else $${name} = ${placeholder(argument)};`;
  return { defines: name, stage: type.kind === 'option' ? 'option' : 'scalar', uses, code: [`let $${name};`, code] };
}
