// The XML parts of a workbook.
import { StringDecoder } from 'node:string_decoder';
import { requireBuilt } from '../../backend/package-root.js';
import type { Zip } from '../archive/zip.js';
import { parseError } from '../errors.js';
import { toUtf8 } from '../text/encoding.js';
import { printable } from '../wording.js';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their namespace's prefix. */
interface Visitor {
  open(name: string, attributes: () => Attributes): void;
  /** `text` is that since the last tag. */
  close?(name: string, text: string): void;
}

/** What is used of saxen, which neither expands a document's own entities nor fetches anything. */
interface Library {
  Parser: new () => {
    on(event: 'openTag', handler: (name: string, attributes: () => Attributes) => void): void;
    on(event: 'closeTag' | 'text' | 'cdata', handler: (text: string) => void): void;
    on(event: 'error' | 'warn', handler: (error: Error) => void): void;
    write(chunk: string): void;
    end(): void;
  };
  decode(text: string): string;
}

const CHUNK = 2 ** 22;

let saxen: Library | undefined;

function library(): Library {
  saxen ??= requireBuilt('saxen.cjs') as Library;
  return saxen;
}

/** The text that an attribute's value stands for. */
export const decoded = (value = ''): string => (value.includes('&') ? library().decode(value) : value);

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

export function walk(zip: Zip, part: string, visitor: Visitor): void {
  const bytes = toUtf8(zip.read(part), { encoding: 'utf-8' });
  const parser = new (library().Parser)();
  let text = '';
  parser.on('openTag', (name, attributes) => {
    text = '';
    visitor.open(localName(name), attributes);
  });
  parser.on('closeTag', (name) => {
    visitor.close?.(localName(name), text);
    text = '';
  });
  parser.on('text', (piece) => {
    text += decoded(piece);
  });
  parser.on('cdata', (piece) => {
    text += piece;
  });
  for (const event of ['error', 'warn'] as const) {
    parser.on(event, ({ message }) => {
      throw parseError(`the workbook's ${printable(part, 80)} is damaged (${printable(message, 80)})`);
    });
  }
  const decoder = new StringDecoder();
  for (let at = 0; at < bytes.length; at += CHUNK) parser.write(decoder.write(bytes.subarray(at, at + CHUNK)));
  parser.end();
}
