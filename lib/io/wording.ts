// Pieces of messages and notices.

/** Text from a file, short and without the control characters that could drive a terminal. */
export function printable(text: string, length = 40): string {
  const short = text.length > length ? `${text.slice(0, length)}…` : text;
  return short.replace(/[\t\r\n]+/g, ' ').replace(/[\p{Cc}\p{Cf}]/gu, '�');
}

/** Text from a file, in quotes, for a message. */
export function quote(text: string): string {
  return `'${printable(text)}'`;
}

/** A count with its noun: "1 row", "2 rows". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

const MOST_LISTED = 20;

/** Names from a file, in quotes: all of them, or the first of many. */
export function listed(names: readonly string[]): string {
  return names.slice(0, MOST_LISTED).map(quote).join(', ') + (names.length > MOST_LISTED ? ', …' : '');
}
