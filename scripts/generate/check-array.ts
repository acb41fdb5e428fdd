// The JavaScript that checks an array `given_x`, describes it in the frame, and leaves it in `array_x`.
import { MODE, SLOT } from '../../lib/backend/frame.js';
import { condition } from './check-scalar.js';
import type { Expression } from './expression.js';
import {
  type ArrayArgument,
  isComplex,
  isInput,
  isOutput,
  isSingle,
  mustBeFinite,
  type Routine,
  strideOf,
} from './model.js';
import { type Check, namesIn } from './plan.js';

function extent({ js }: Expression): string {
  return /^\d+$/.test(js) ? js : `Math.max(0, ${/[/.]/.test(js) ? `Math.ceil(${js})` : js})`;
}

function isReferenced(argument: ArrayArgument): string {
  const [read, written] = [condition(argument, 'read'), condition(argument, 'written')];
  if (read === 'true' || written === 'true') return 'true';
  return [...new Set([read, written])]
    .filter((test) => test !== 'false')
    .map((test) => `(${test})`)
    .join(' || ');
}

/** How the array lies in the caller's memory, and what must be done about it. */
interface Footprint {
  uses: string[];
  /** Defines `run_x`, `runs_x`, `stride_x`, and the leading dimension or increment to pass. */
  code: string[];
  mode?: string;
  /** The frame's `order`. */
  order?: string;
}

function footprintOf({ via }: Routine, argument: ArrayArgument): Footprint {
  const { name, type, ld, leastLd, usualLd } = argument;
  const { shape } = type;
  // CBLAS takes both layouts. For LAPACK, the addon makes a column-major copy.
  const copied = via !== 'cblas';
  const define = (run: string, runs: string, stride: string): string =>
    `const run_${name} = ${run}, runs_${name} = ${runs}, stride_${name} = ${stride};`;

  if (shape.kind === 'packed') {
    const mode = `(row ? (${shape.uplo.js} === 'U' ? ${MODE.upperByRows} : ${MODE.lowerByRows}) : 0)`;
    const code = [define(`packedLength(at_${name}, ${extent(shape.n)})`, '1', `run_${name}`)];
    return { uses: namesIn(shape.n, shape.uplo), code, ...(copied && { mode, order: shape.n.js }) };
  }
  if (shape.kind === 'vector') {
    const { length, step } = shape;
    if (!step) return { uses: length.names, code: [define(extent(length), '1', `run_${name}`)] };
    const code = [define('1', extent(length), `stride(at_${name}, runs_${name}, $${step.name})`)];
    return { uses: [...length.names, step.name], code, mode: `($${step.name} < 0 ? ${MODE.backward} : 0)` };
  }

  const [rows, cols] = [`rows_${name}`, `cols_${name}`];
  const least = `Math.max(1, ${rows}${leastLd ? `, ${leastLd.js}` : ''})`;
  // CBLAS gives each row of a band matrix a row of the array.
  const [run, runs] =
    !copied && shape.bandRows
      ? [rows, `row ? ${shape.bandRows.js} : ${cols}`]
      : [`row ? ${cols} : ${rows}`, `row ? ${rows} : ${cols}`];
  const usual = usualLd ? ` ?? (row ? undefined : Math.max(${least}, ${usualLd.js}))` : '';
  const code = [`const ${rows} = ${extent(shape.rows)}, ${cols} = ${extent(shape.cols)};`];
  if (ld) {
    const tight = `tight_${name}`;
    const given = `leading(at_${ld}, given_${ld}${usual}, used_${name} ? ${tight} : 1)`;
    // One that leads nowhere may be huge, and would overflow the sums by which LAPACK divides its workspace.
    const leads = `${rows} > 0 && ${cols} > 1 || row ? step_${name} : ${tight}`;
    code.push(
      `const ${tight} = row ? Math.max(1, ${run}) : ${least}, step_${name} = ${given};`,
      define(run, runs, copied ? leads : `step_${name}`),
      `const $${ld} = used_${name}${copied ? ' && !row' : ''} ? stride_${name} : Math.min(${least}, MOST);`,
    );
  } else {
    code.push(define(run, runs, `run_${name}`));
  }
  const uses = namesIn(shape.rows, shape.cols, shape.bandRows, leastLd, usualLd);
  return { uses, code, ...(copied && { mode: `(row ? ${MODE.transposed} : 0)`, order: ld ? `$${ld}` : rows }) };
}

function checkIncrement(argument: ArrayArgument): Check[] {
  const { shape } = argument.type;
  if (shape.kind !== 'vector' || !shape.step) return [];
  const { name, rule } = shape.step;
  const code = [
    `const $${name} = given_${name} === undefined ? 1 : integer(at_${name}, given_${name}, ${rule === 'positive' ? 1 : '-MOST'}, MOST);`,
  ];
  if (rule === 'nonzero' || (rule === 'any' && argument.flow !== 'in')) {
    code.push(`if ($${name} === 0) throw argumentError(at_${name}, 'must not be 0');`);
  }
  return [{ defines: name, stage: 'scalar', uses: [], code }];
}

/** The array as rules and measures get it. */
function operandOf({ name, type }: ArrayArgument): string {
  const width = isComplex(type.element) ? 2 : 1;
  if (type.shape.kind !== 'matrix') return `array_${name}`;
  return `view(array_${name}, ${width}, rows_${name}, cols_${name}, stride_${name}, row)`;
}

/** The declared rules, and the one that every logical array obeys. */
function rulesOf(argument: ArrayArgument): ArrayArgument['rules'] {
  const implied = argument.type.logical && isInput(argument) ? [{ name: 'logicals', operands: [] }] : [];
  return [...implied, ...argument.rules];
}

function checkContents(routine: Routine, argument: ArrayArgument): Check[] {
  const { name, type } = argument;
  const { shape } = type;
  const [place, array] = [`at_${name}`, `array_${name}`];
  const statements: string[] = [];
  const uses = [`array ${name}`];
  if (mustBeFinite(routine, argument) && shape.kind === 'matrix') {
    const { below, above, realDiagonal, top } = shape.part;
    const limits = `${below.js}, ${above.js}, ${realDiagonal}`;
    const check = shape.bandRows
      ? `finiteBand(${place}, ${operandOf(argument)}, ${shape.bandRows.js}`
      : `finiteMatrix(${place}, ${top ? `{ ...${operandOf(argument)}, rows: ${top.js} }` : operandOf(argument)}`;
    statements.push(`${check}, ${limits});`);
    uses.push(...namesIn(below, above, top));
  } else if (mustBeFinite(routine, argument)) {
    const [count, step] = strideOf(argument) ? [`runs_${name}`, `stride_${name}`] : [`run_${name}`, '1'];
    statements.push(`finiteVector(${place}, ${array}, ${argument.finiteCount?.js ?? count}, ${step});`);
    uses.push(...namesIn(argument.finiteCount));
  }
  for (const rule of rulesOf(argument)) {
    const span = `runs_${name} > 0 ? (runs_${name} - 1) * stride_${name} + run_${name} : 0`;
    const values = shape.kind === 'matrix' ? operandOf(argument) : `head(${place}, ${array}, ${span})`;
    const verdict = `rules.${rule.name}(${[values, ...rule.operands.map(({ js }) => js)].join(', ')})`;
    statements.push(`${rule.when ? `if (${rule.when.js}) ` : ''}assertHolds(${place}, ${array}, ${verdict});`);
    uses.push(...namesIn(rule.when, ...rule.operands));
  }
  const code = [`if (${condition(argument, 'read')}) { ${statements.join(' ')} }`];
  return statements.length > 0 ? [{ stage: 'contents', uses, code }] : [];
}

const hasBand = (routine: Routine): boolean =>
  routine.arguments.some(({ type }) => type.kind === 'array' && type.shape.kind === 'matrix' && type.shape.bandRows);

/** Beside a band matrix only columns are buffered, and those are contiguous. */
function checkBuffered(routine: Routine, argument: ArrayArgument): string[] {
  const { name, type, ld, buffered } = argument;
  if (!buffered || (ld && hasBand(routine))) return [];
  const step = strideOf(argument);
  const bytes = (isSingle(type.element) ? 4 : 8) * (isComplex(type.element) ? 2 : 1);
  const operands = `${ld ? 'cols' : 'runs'}_${name}, ${bytes}, ${hasBand(routine) ? 2 : 1}`;
  return [`if (used_${name} && $${step} !== 1 && run_${name} > 0) assertBuffered(at_${step}, ${operands});`];
}

/** `slot` is where the argument's slot starts in the frame. */
export function checkArray(routine: Routine, argument: ArrayArgument, slot: number): Check[] {
  const { name, flow, type, ld, slack, shift, optional } = argument;
  const footprint = footprintOf(routine, argument);
  const flag = (test: string, bit: number): string =>
    test === 'true' ? `${bit}` : test === 'false' ? '0' : `(${test} ? ${bit} : 0)`;
  const mode = [
    flag(condition(argument, 'read'), MODE.read),
    flag(condition(argument, 'written'), MODE.written),
    flag(String(flow === 'restored'), MODE.restored),
    flag(String(rulesOf(argument).length > 0), MODE.checked),
    flag(slack ? `${slack.js} > 0` : 'false', MODE.padded),
    flag(shift ? `${shift.js} > 0` : 'false', MODE.shifted),
    flag(String(argument.cleared === true), MODE.cleared),
    flag(String(argument.whole === true), MODE.whole),
    flag(String(argument.buffered === true && hasBand(routine)), MODE.perThread),
    flag(String(argument.panels === true), MODE.panels),
    footprint.mode ?? '0',
  ];
  const sizes = `run_${name}, runs_${name}, stride_${name}`;
  const given = optional ? `given_${name} ?? zeros(at_${name}, ${sizes})` : `given_${name}`;
  const checked = `array(at_${name}, ${given}, ${mode.filter((bit) => bit !== '0').join(' | ')}, ${sizes})`;
  const code = [`const array_${name} = used_${name} ? ${checked} : unused(at_${name}, given_${name});`];
  code.push(...checkBuffered(routine, argument));
  if (footprint.order) code.push(`if (row) frame[${slot + SLOT.order}] = ${footprint.order};`);
  if (shift) code.push(`frame[${slot + SLOT.shift}] = ${shift.js};`);
  if (slack) code.push(`frame[${slot + SLOT.extra}] = ${slack.js};`);
  if (slack && ld) code.push(`if (used_${name}) workspace(at_${name}, frame[${slot + SLOT.extra}]);`);
  const count = routine.arguments.find(({ columnsOf }) => columnsOf === name);
  if (count && type.shape.kind === 'matrix') {
    const operands = `at_${count.name}, at_${name}, given_${name}, rows_${name}, ${ld && `given_${ld}`}, row`;
    code.push(`if (given_${count.name} === undefined && used_${name}) assertOneColumn(${operands});`);
  }

  const shapeUses = [...footprint.uses, ...namesIn(argument.when, argument.readWhen, argument.writtenWhen)];
  return [
    ...checkIncrement(argument),
    {
      defines: `shape ${name}`,
      uses: shapeUses,
      code: [`const used_${name} = ${isReferenced(argument)};`, ...footprint.code],
    },
    ...(ld ? [{ defines: ld, uses: [`shape ${name}`], code: [] }] : []),
    {
      defines: `array ${name}`,
      stage: isInput(argument) ? 'input' : 'output',
      uses: [`shape ${name}`, ...namesIn(slack, shift)],
      code,
    },
    ...(isOutput(argument) && !isInput(argument)
      ? []
      : [{ defines: name, uses: [`array ${name}`], code: [`const $${name} = ${operandOf(argument)};`] }]),
    ...checkContents(routine, argument),
  ];
}

/** Leaves the workspace's least length in `$x`. */
export function checkWorkspace(
  { name, type: { shape }, when, ld, leastLd, slack }: ArrayArgument,
  slot: number,
): Check {
  if (shape.kind === 'packed') throw new Error(`${name} cannot be packed`);
  const code: string[] = [];
  const height = shape.kind === 'matrix' ? `Math.max(1, ${shape.rows.js}, ${leastLd?.js ?? 1})` : '';
  if (ld) code.push(`const $${ld} = workspace(at_${ld}, ${height});`);
  const length = shape.kind === 'matrix' ? `${height} * ${shape.cols.js}` : shape.length.js;
  code.push(
    `const $${name} = frame[${slot}] = workspace(at_${name}, ${when ? `${when.js} ? ${length} : 1` : length});`,
  );
  code.push(`frame[${slot + SLOT.extra}] = ${slack ? extent(slack) : 0};`);
  const sizes = shape.kind === 'matrix' ? [shape.rows, shape.cols] : [shape.length];
  return { stage: 'workspace', uses: namesIn(when, leastLd, slack, ...sizes), code };
}
