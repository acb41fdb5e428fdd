// What the sheets of a workbook share (ECMA-376, part 1): their names, the strings, and the formats of cells.
import { posix } from 'node:path';
import type { Zip } from '../archive/zip.js';
import { decoded, localName, walk } from './xml.js';

export interface SheetEntry {
  readonly name: string;
  /** Its member of the archive, unless it is a chart. */
  readonly part: string | undefined;
  readonly hidden: boolean;
}

export interface Workbook {
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** For each style, whether it shows a number as a date or a time. */
  readonly isDate: readonly boolean[];
  /** The time that the number 0 stands for, in milliseconds from 1970. */
  readonly epoch: number;
}

export const WORKBOOK = 'xl/workbook.xml';

export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';

export function readWorkbook(zip: Zip): Workbook {
  const parts: { id: string | undefined; kind: string; path: string }[] = [];
  walk(zip, 'xl/_rels/workbook.xml.rels', {
    open(name, attributes) {
      if (name !== 'Relationship') return;
      const { Id: id, Type = '', Target } = attributes();
      const target = decoded(Target);
      parts.push({
        id,
        kind: posix.basename(Type),
        path: target[0] === '/' ? target.slice(1) : posix.join('xl', target),
      });
    },
  });
  const worksheets = new Map(parts.filter(({ kind }) => kind === 'worksheet').map(({ id, path }) => [id, path]));
  const sheets: SheetEntry[] = [];
  let epoch = Date.UTC(1899, 11, 30);
  walk(zip, WORKBOOK, {
    open(name, attributes) {
      if (name === 'workbookPr' && isTrue(attributes().date1904)) epoch = Date.UTC(1904, 0, 1);
      if (name !== 'sheet') return;
      const given = attributes();
      const id = Object.entries(given).find(([key]) => localName(key) === 'id')?.[1];
      sheets.push({ name: decoded(given.name), part: worksheets.get(id), hidden: /hidden/i.test(given.state ?? '') });
    },
  });
  const [strings, styles] = ['sharedStrings', 'styles'].map(
    (wanted) => parts.find(({ kind }) => kind === wanted)?.path,
  );
  return {
    sheets,
    epoch,
    strings: strings !== undefined && zip.has(strings) ? readStrings(zip, strings) : [],
    isDate: styles === undefined ? [] : readDateStyles(zip, styles),
  };
}

/** Gathers the runs of a string, without the phonetic guide that Japanese text may carry. */
export class RichText {
  private text = '';
  private phonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.phonetic = true;
  }

  close(name: string, text: string): void {
    if (name === 'rPh') this.phonetic = false;
    else if (name === 't' && !this.phonetic) this.text += text;
  }

  /** The string so far, after which the next begins. */
  take(): string {
    const { text } = this;
    this.text = '';
    return text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

function readStrings(zip: Zip, part: string): string[] {
  const strings: string[] = [];
  const runs = new RichText();
  walk(zip, part, {
    open: (name) => runs.open(name),
    close: (name, text) => (name === 'si' ? strings.push(runs.take()) : runs.close(name, text)),
  });
  return strings;
}

/** The formats that need no definition and show dates or times, with those of East Asia. */
const isBuiltInDate = (id: number): boolean =>
  (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);

/** A format shows a date if it has a letter for a part of one, outside its quotes, escapes, colours and conditions. */
function showsDate(code: string): boolean {
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, '');
  return /[dmyhs]/i.test(bare) && !/[#0?]/.test(bare.replace(/s\]?[.,]0+/gi, ''));
}

function readDateStyles(zip: Zip, part: string): boolean[] {
  const defined = new Map<number, boolean>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  walk(zip, part, {
    open(name, attributes) {
      if (name === 'cellXfs') inCellStyles = true;
      if (name !== 'numFmt' && !(name === 'xf' && inCellStyles)) return;
      const id = Number(attributes().numFmtId);
      if (name === 'numFmt') defined.set(id, showsDate(decoded(attributes().formatCode)));
      else styles.push(defined.get(id) ?? isBuiltInDate(id));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}
