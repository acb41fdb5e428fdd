// Turns a file of esbuild's ES output into CommonJS. esbuild splits code only as ES modules, and its own conversion
// would put a getter in front of every call from one file to another.

const bindings = (list: string): string[][] =>
  list
    .split(',')
    .map((binding) => binding.trim().split(' as '))
    .filter(([name]) => name !== '');

/** The names that `code` exports. */
export const exportsOf = (code: string): string[] =>
  bindings(/^export \{([^}]*)\};$/m.exec(code)?.[1] ?? '').map(([local, name = local]) => name);

/** `code` must have `const` for all that is constant, since CommonJS exports values and not variables. */
export function toCommonJs(code: string): string {
  const imported = (list: string): string[] => bindings(list).map((names) => names.join(': '));
  const exported = (list: string): string[] =>
    bindings(list).map(([local, name = local]) => {
      if (new RegExp(`^(var|let) ${local}\\b`, 'm').test(code)) throw new Error(`${local} is an exported variable.`);
      return name === local ? name : `${name}: ${local}`;
    });
  const converted = code
    .replace(/^#!.*\n/, '')
    .replace(
      /^import \{([^}]*)\} from (".*");$/gm,
      (_, list, from) => `const { ${imported(list)} } = require(${from});`,
    )
    .replace(/^import (".*");$/gm, 'require($1);')
    .replace(/^export \{([^}]*)\};$/m, (_, list) => `module.exports = { ${exported(list)} };`)
    .replaceAll('import.meta.url', 'require("node:url").pathToFileURL(__filename).href');
  const left = /^(import|export)\b.*/m.exec(converted);
  if (left) throw new Error(`Only named imports and exports are converted to CommonJS, and not: ${left[0]}`);
  return `"use strict";\n${converted}`;
}
