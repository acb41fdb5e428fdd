// Orders a routine's checks, so that each runs after those of the values that it uses.
import type { Expression } from './expression.js';

/** Options are checked first, then numbers, the conditions between them, the arrays and their contents. */
export const STAGES = ['option', 'scalar', 'condition', 'input', 'contents', 'output', 'workspace'] as const;

export interface Check {
  /** The name that it gives a value to, if any. */
  defines?: string;
  /** Without a stage, it runs only if another check uses its value. */
  stage?: (typeof STAGES)[number];
  uses: string[];
  code: string[];
}

export function namesIn(...expressions: (Expression | undefined)[]): string[] {
  return expressions.flatMap((expression) => expression?.names ?? []);
}

export function ordered(checks: Check[]): string[] {
  const definitions = new Map<string, Check>();
  for (const check of checks) {
    if (check.defines === undefined) continue;
    definitions.set(check.defines, check);
  }
  const code: string[] = [];
  const done = new Set<Check>();
  const visit = (check: Check, path: Check[]): void => {
    if (done.has(check)) return;
    if (path.includes(check)) throw new Error(`${check.defines} depends on itself`);
    for (const name of check.uses) {
      const definition = definitions.get(name);
      if (!definition) throw new Error(`${name} is neither an input nor a let`);
      visit(definition, [...path, check]);
    }
    done.add(check);
    code.push(...check.code);
  };
  for (const stage of STAGES) for (const check of checks) if (check.stage === stage) visit(check, []);
  return code;
}
