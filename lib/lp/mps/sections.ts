import { parseError } from '../../io/errors.js';
import { quote } from '../../io/wording.js';
import { Malformed, type MpsFormat, splitFields, words } from './fields.js';
import { type MpsProgram, toProgram } from './model.js';
import { Records } from './records.js';

const DATA_SECTIONS = new Map<string, 'row' | 'coefficients' | 'rightHandSides' | 'ranges' | 'bound'>([
  ['ROWS', 'row'],
  ['LAZYCONS', 'row'],
  ['COLUMNS', 'coefficients'],
  ['RHS', 'rightHandSides'],
  ['RANGES', 'ranges'],
  ['BOUNDS', 'bound'],
]);
/** Sections whose one value may follow on the same line. */
const SETTINGS = /^(NAME|OBJSENSE?|OBJNAME)$/;
const NOT_LINEAR = /^(QUADOBJ|QUADS|QMATRIX|QSECTION|QCMATRIX|HESSIAN|CSECTION|SOS|SETS|INDICATORS|GENCONS|PWLOBJ)$/;
const COMMENT = /^[*$]|^\s*([*$](\s|$)|$)/;
const LP_FORMAT = /^(\\|(MIN|MAX)(IMI[SZ]E)?:?$)/;
const MARKER = /^'?MARKER'?$/i;

/** Follows a file from section to section, and hands each line to the right kind of record. */
class Sections {
  private readonly records = new Records();
  private readonly seen = new Set<string>();
  private section = '';
  /** Whether a fixed name, such as 'x cost 3', could also be a name, a row and a value of free MPS. */
  ambiguous = false;

  constructor(private readonly format: MpsFormat) {}

  read(line: string): void {
    const { model } = this.records;
    if (/^\*SENSE:Maximize/.test(line) && this.section === '') {
      // PuLP records the sense nowhere else.
      model.maximize = true;
      model.notices.add("The objective is maximised, as the comment '*SENSE:Maximize' says.");
    }
    if (COMMENT.test(line)) return;
    const all = words(line);
    const keyword = all[0].toUpperCase();
    const isFlush = !/^\s/.test(line);
    const isAlone = all.length === 1 || (isFlush && all[1][0] === '$' && !model.rows.has(all[1]));
    // Free MPS lets data start in the first column, where a name may look like a keyword.
    const mayHeadData = isAlone || !DATA_SECTIONS.has(this.section);

    if (NOT_LINEAR.test(keyword) && (isFlush || isAlone)) {
      throw new Malformed(`the section ${keyword} is not part of a linear program, and only those can be read`);
    }
    if (this.section === 'ENDATA') return;
    if ((DATA_SECTIONS.has(keyword) || keyword === 'ENDATA') && isAlone) this.enter(keyword);
    else if (SETTINGS.test(keyword) && (mayHeadData || (isFlush && all.length === 2))) {
      this.enter(keyword);
      if (!isAlone) this.setting(line.trim().slice(keyword.length).trim());
    } else if (SETTINGS.test(this.section)) this.setting(line.trim());
    else if (this.section === '' || (isFlush && isAlone)) {
      const hint = LP_FORMAT.test(keyword) ? '; this looks like the LP format, so export the model as MPS' : '';
      throw new Malformed(`expected a section of an MPS file, such as NAME or ROWS, but found ${quote(all[0])}${hint}`);
    } else this.data(line, all);
  }

  finish(): MpsProgram {
    if (this.section === '') throw new Malformed('expected an MPS file, but it is empty');
    if (this.section !== 'ENDATA') throw new Malformed('the file ends without ENDATA; it may have been cut short');
    return toProgram(this.records.model);
  }

  private enter(section: string): void {
    if (this.seen.has(section)) throw new Malformed(`there is a second ${section} section`);
    if (section === 'ENDATA') {
      const { objectiveName, rows } = this.records.model;
      if (!this.seen.has('ROWS')) throw new Malformed('there is no ROWS section');
      if (objectiveName !== undefined && rows.get(objectiveName)?.type !== 'N') {
        throw new Malformed(`the objective ${quote(objectiveName)} of OBJNAME is not an N row`);
      }
    }
    this.seen.add(section);
    this.section = section;
  }

  private setting(text: string): void {
    const { model } = this.records;
    const [value] = text.split(/\s\$/, 1).map((part) => part.trim());
    if (this.section === 'OBJNAME') model.objectiveName = value;
    else if (this.section !== 'NAME') this.records.sense(value);
    else if (model.name === '') model.name = value.replace(/\s+FREE$/, '');
    else throw new Malformed(`expected a section, such as ROWS, but found ${quote(value)}`);
  }

  private data(line: string, all: string[]): void {
    const { rows, columns } = this.records.model;
    const kind = DATA_SECTIONS.get(this.section) ?? 'row';
    const marker = kind === 'coefficients' ? all.findLastIndex((word) => MARKER.test(word) && !rows.has(word)) : -1;
    if (marker >= 0 && /^'|^INT(ORG|END)$/i.test(all[marker + 1] ?? '')) {
      this.records.marker(all[marker + 1]);
      return;
    }
    const namePosition = kind === 'row' || kind === 'bound' ? 1 : 0;
    const isName = (word: string, position: number) => position === namePosition || rows.has(word) || columns.has(word);
    const fields = splitFields(line, this.format, isName);
    this.ambiguous ||=
      namePosition === 0 && fields.length === 3 && all.length === 5 && rows.has(all[1]) && all[3] === fields[1];
    if (fields.length > 0) this.records[kind](fields);
  }
}

/** The program, or the first fault. */
function attempt(lines: string[], sections: Sections): MpsProgram | { line: number; fault: string } {
  let line = 1;
  try {
    for (const [k, text] of lines.entries()) {
      line = k + 1;
      sections.read(text.trimEnd());
    }
    return sections.finish();
  } catch (error) {
    if (error instanceof Malformed) return { line, fault: error.message };
    throw error;
  }
}

/** Reads the text as fixed MPS and, failing that, as free. If both fail, the one that got further knows why. */
export function parseText(text: string, format: MpsFormat | undefined): MpsProgram {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  const sections = new Sections(format ?? 'fixed');
  let result = attempt(lines, sections);
  if (!format && ('fault' in result || sections.ambiguous)) {
    const free = attempt(lines, new Sections('free'));
    if (!('fault' in free) || ('fault' in result && free.line >= result.line)) result = free;
  }
  if ('fault' in result) throw parseError(result.fault, result.line);
  return result;
}
