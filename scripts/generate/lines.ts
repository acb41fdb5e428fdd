// Cuts a .decl file into logical lines, and those into blocks.

export interface Line {
  code: string;
  /** What follows the `|`. */
  text?: string;
  where: string;
}

/** A `topic`, `define` or `family` line, with the lines under it. */
export interface Block extends Line {
  lines: Line[];
}

function extend(line: Line, source: string): void {
  const bar = source.indexOf('|');
  if (line.text !== undefined) {
    line.text = `${line.text} ${source.replace(/^\|\s*/, '')}`.trim();
  } else {
    line.code = `${line.code} ${bar < 0 ? source : source.slice(0, bar)}`.trim();
    if (bar >= 0) line.text = source.slice(bar + 1).trim();
  }
}

export function readBlocks(source: string, file: string): Block[] {
  const blocks: Block[] = [];
  let last: { line: Line; indent: number } | undefined;
  for (const [index, raw] of source.split(/\r?\n/).entries()) {
    const content = raw.replace(/(^|\s)#(\s.*)?$/, '').trim();
    if (content === '') continue;
    const indent = raw.search(/\S/);
    if (last && indent > last.indent) {
      extend(last.line, content);
      continue;
    }
    const line: Line = { code: '', where: `${file}:${index + 1}` };
    extend(line, content);
    const starts = indent === 0 && line.code !== '';
    if (starts) blocks.push(Object.assign(line, { lines: [] }));
    else if (blocks.length > 0) blocks[blocks.length - 1].lines.push(line);
    else throw new Error(`${line.where}: a file starts with "topic" or "define"`);
    // What is indented under a heading is its body, not its continuation.
    last = starts && !line.code.startsWith('define ') ? undefined : { line, indent };
  }
  return blocks;
}

/** Runs `action`, and gives the errors that it throws a place. */
export function at<R>(where: string, action: () => R): R {
  try {
    return action();
  } catch (error) {
    const { message } = error as Error;
    throw /^\S+\.decl:\d+/.test(message) ? error : new Error(`${where}: ${message}`);
  }
}
