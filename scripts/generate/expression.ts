// The expressions of the declaration language, translated to JavaScript in which each name has a `$` before it.

export interface Expression {
  /** As it was written. */
  text: string;
  js: string;
  /** The arguments and `let` names that it uses. */
  names: string[];
}

/** `complex`, `single` and `hermitian`. */
export type Constants = Readonly<Record<string, boolean>>;

const MATH = new Set(['min', 'max', 'abs', 'floor', 'ceil', 'log2']);
const TOKEN = /\s*(\d+(?:\.\d+)?(?:e[+-]?\d+)?|'[^']*'|[A-Za-z_]\w*|[=!<>]=|\S)/gy;

// From the loosest to the tightest.
const BINARY: Record<string, string>[] = [
  { or: '||' },
  { and: '&&' },
  { '==': '===', '!=': '!==', '<': '<', '<=': '<=', '>': '>', '>=': '>=', in: 'in' },
  { '+': '+', '-': '-' },
  { '*': '*', '/': '/', '%': '%' },
];
const COMPARISON = 2;

class Parser {
  readonly names = new Set<string>();
  private readonly tokens: string[];

  constructor(
    private readonly text: string,
    private readonly constants: Constants,
  ) {
    this.tokens = [...text.matchAll(TOKEN)].map((match) => match[1]);
  }

  whole(): string {
    const js = this.conditional();
    if (this.tokens.length > 0) this.fail();
    return js;
  }

  private fail(): never {
    throw new Error(`unexpected ${this.tokens[0] ?? 'end'} in "${this.text}"`);
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private closedBy(token: string, js: string): string {
    return this.take(token) ? js : this.fail();
  }

  private conditional(): string {
    const test = this.binary(0);
    return this.take('?') ? `(${test} ? ${this.closedBy(':', this.conditional())} : ${this.conditional()})` : test;
  }

  private binary(level: number): string {
    if (level === BINARY.length) return this.atom();
    if (level === COMPARISON && this.take('not')) return `!${this.binary(level)}`;
    let left = this.binary(level + 1);
    while (Object.hasOwn(BINARY[level], this.tokens[0])) {
      const operator = BINARY[level][this.tokens.shift() as string];
      if (operator === 'in' && !this.tokens[0]?.startsWith("'")) this.fail();
      const right = this.binary(level + 1);
      const alternatives = [...right.slice(1, -1)].map((letter) => `${left} === '${letter}'`);
      // A complex scalar is an object, which no operator can compare.
      if (this.constants.complex && right === '0' && /^[=!]==$/.test(operator)) left = `measures.size(${left})`;
      left = `(${operator === 'in' ? alternatives.join(' || ') : `${left} ${operator} ${right}`})`;
      // a < b < c would not mean what it says.
      if (level === COMPARISON) break;
    }
    return left;
  }

  private atom(): string {
    if (this.take('-')) return `(-${this.atom()})`;
    if (this.take('(')) return this.closedBy(')', this.conditional());
    if (!/^[\w']/.test(this.tokens[0] ?? '')) this.fail();
    const token = this.tokens.shift() as string;
    if (/^([\d']|(true|false|Infinity)$)/.test(token)) return token;
    if (Object.hasOwn(this.constants, token)) return String(this.constants[token]);
    if (token === 'room' && this.take('(')) {
      // It looks at the array before that is checked, so that the array's own extent can depend on it.
      return this.closedBy(')', `measures.room(at_${this.tokens[0]}, given_${this.tokens.shift()})`);
    }
    if (this.take('(')) {
      const operands = [this.conditional()];
      while (this.take(',')) operands.push(this.conditional());
      return this.closedBy(')', `${MATH.has(token) ? 'Math' : 'measures'}.${token}(${operands.join(', ')})`);
    }
    this.names.add(token);
    return this.take('[') ? this.closedBy(']', `$${token}[${this.conditional()}]`) : `$${token}`;
  }
}

export function parseExpression(text: string, constants: Constants): Expression {
  const parser = new Parser(text.trim(), constants);
  const js = parser.whole();
  return { text: text.trim(), js, names: [...parser.names] };
}

/** Splits at the commas that are not inside brackets. */
export function splitList(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += '(['.includes(character) ? 1 : ')]'.includes(character) ? -1 : 0;
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}
