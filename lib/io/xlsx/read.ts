// Excel's .xlsx: one sheet of it, by the rules for CSV.
import { LapackError } from '../../error.js';
import type { Zip } from '../archive/zip.js';
import { parseError } from '../errors.js';
import type { Parsed, Reading } from '../reading.js';
import { listed, printable, quote } from '../wording.js';
import { readCells, type Worksheet } from './cells.js';
import { readWorkbook, type SheetEntry, WORKBOOK } from './workbook.js';

export const isXlsx = (zip: Zip): boolean => zip.has(WORKBOOK);

export function parseXlsx(zip: Zip, options: Reading): Parsed {
  const book = readWorkbook(zip);
  if (options.sheet !== undefined)
    return tableOf(readCells(zip, partOf(book.sheets, options.sheet), book, options), options);

  const shown = book.sheets.filter(({ hidden, part }) => !hidden && part !== undefined);
  for (const [k, { name, part }] of shown.entries()) {
    const cells = readCells(zip, part as string, book, options);
    if (cells.numbers === 0) continue;
    const others = shown.slice(k + 1).flatMap((other) => (isBlank(zip, other.part as string) ? [] : other.name));
    if (others.length === 0) {
      if (book.sheets.length > 1) options.onNotice?.(`read the sheet ${quote(name)}`);
      return tableOf(cells, options);
    }
    const choice = `the sheet ${quote(name)}, and not ${listed(others)}`;
    const wayOut = `; choose one, as in { sheet: '${printable(others[0])}' }`;
    options.onWarning?.(`read ${choice}`, wayOut);
    try {
      return tableOf(cells, options);
    } catch (error) {
      if (error instanceof LapackError) error.message += `. This is ${choice}${wayOut}`;
      throw error;
    }
  }
  throw parseError(`no visible sheet holds numbers; the sheets are ${listed(book.sheets.map(({ name }) => name))}`);
}

function tableOf({ sheet, hidden }: Worksheet, options: Reading): Parsed {
  if (hidden) options.onWarning?.(`read ${hidden}, which the sheet hides`, '; delete what is hidden if it is no data');
  return { ...sheet.parse(options), decimal: undefined };
}

/** A sheet that is given by its name, exactly or else in another letter case, or by its place. */
function partOf(sheets: readonly SheetEntry[], key: string | number): string {
  const named = (text: string): SheetEntry | undefined =>
    sheets.find(({ name }) => name === text) ?? sheets.find(({ name }) => name.toLowerCase() === text.toLowerCase());
  const found =
    typeof key === 'number' ? sheets[key] : (named(key) ?? (/^\d+$/.test(key) ? sheets[Number(key) - 1] : undefined));
  if (found?.part !== undefined) return found.part;
  if (found) throw parseError(`the sheet ${quote(found.name)} holds no cells`);
  const asked = typeof key === 'number' ? `number ${key + 1}` : quote(key);
  throw parseError(`there is no sheet ${asked}; the sheets are ${listed(sheets.map(({ name }) => name))}`);
}

/** No blank sheet is larger than this, so a larger one need not be unpacked to tell. */
const LARGEST_BLANK = 2 ** 16;

const isBlank = (zip: Zip, part: string): boolean =>
  zip.sizeOf(part) <= LARGEST_BLANK && !/<(?:\w+:)?(?:v|is)[ >]/.test(Buffer.from(zip.read(part)).toString('latin1'));
