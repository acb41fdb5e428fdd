// Damage inside the containers, where their checksums would otherwise keep it from the parsers.
import { createRequire } from 'node:module';
import { deflateSync } from 'node:zlib';
import { formatHeader } from '../../lib/io/npy/header.js';
import { pick, type Random } from '../support/random.js';

const AdmZip = createRequire(import.meta.url)('adm-zip');

type Mutate = (bytes: Buffer) => Buffer;

interface MatOptions {
  little: boolean;
  compress: boolean;
  kind?: 'full' | 'sparse' | 'struct';
  mutate?: Mutate;
}

/** A MAT-file of the matrix [1 3; −2 400]. */
export function matFile({ little, compress, kind = 'full', mutate = (bytes) => bytes }: MatOptions): Buffer {
  const words = (...values: number[]): Buffer => {
    const bytes = Buffer.from(Int32Array.from(values).buffer);
    return little ? bytes : bytes.swap32();
  };
  const element = (type: number, ...parts: Buffer[]): Buffer => {
    const data = Buffer.concat(parts);
    return Buffer.concat([words(type, data.length), data, Buffer.alloc(type === 15 ? 0 : -data.length & 7)]);
  };
  const name = Buffer.concat([words(0x10001), Buffer.from('A\0\0\0')]);
  const array = (flags: number, order: number, ...parts: Buffer[]): Buffer =>
    element(14, element(6, words(flags, 4)), element(5, words(order, order)), name, ...parts);
  const shorts = Buffer.from(Int16Array.of(1, -2, 3, 400).buffer);
  const values = element(3, little ? shorts : shorts.swap16());
  const full = array(6, 2, values);
  const variable = mutate(
    {
      full,
      sparse: array(0x805, 2, element(5, words(0, 1, 0, 1)), element(5, words(0, 2, 4)), values, values),
      struct: array(2, 1, element(5, words(4)), element(1, Buffer.from('b\0\0\0')), full),
    }[kind],
  );
  const header = Buffer.from('MATLAB 5.0 MAT-file'.padEnd(124) + (little ? '\0\x01IM' : '\x01\0MI'), 'latin1');
  return Buffer.concat([header, compress ? element(15, deflateSync(variable)) : variable]);
}

const npy = (descr: string, shape: number[], data: ArrayBufferView): Buffer =>
  Buffer.concat([
    formatHeader({ descr, fortranOrder: false, shape }),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ]);
const integers = (...values: number[]): Buffer => npy('<i4', [values.length], Int32Array.from(values));

const SPARSE = {
  'shape.npy': integers(2, 2),
  'data.npy': npy('<f8', [3], Float64Array.of(1, 2, 3)),
  'indices.npy': integers(0, 1, 1),
  'indptr.npy': integers(0, 2, 3),
  'row.npy': integers(0, 0, 1),
  'col.npy': integers(0, 1, 1),
};

const relation = (id: string, kind: string, target: string): string =>
  `<Relationship Id="${id}" Type="x/${kind}" Target="${target}"/>`;

const WORKBOOK = {
  'xl/_rels/workbook.xml.rels': `<R>${relation('a', 'worksheet', 's.xml')}${relation('b', 'sharedStrings', '/t.xml')}${relation('c', 'styles', 'f.xml')}</R>`,
  'xl/workbook.xml': '<workbook><workbookPr date1904="1"/><sheets><sheet name="A&amp;B" r:id="a"/></sheets></workbook>',
  't.xml': '<sst><si><t>day</t></si><si><r><t>x_x000A_</t></r><rPh><t>y</t></rPh></si></sst>',
  'xl/f.xml':
    '<s><numFmt numFmtId="164" formatCode="d-m"/><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs></s>',
  'xl/s.xml':
    '<x:w><col min="3" max="4" hidden="1"/><row r="2"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>z</t></is></c></row>' +
    '<row><c r="A3" s="1"><v>45000.5</v></c><c r="B3"><f>1+1</f><v>2</v></c><c t="b"><v>1</v></c></row>' +
    '<x:row r="5"><x:c s="1"><v>7</v></x:c><c><v>1.5E-3</v></c><c t="str"><v><![CDATA[no]]></v></c></x:row></x:w>',
};

/** A workbook, an .npz or a MAT-file, with one of its parts put through `mutate`. */
export function containerFile(random: Random, mutate: Mutate): Buffer {
  const kind = pick(random, ['xlsx', 'xlsx', 'npz', 'full', 'sparse', 'struct'] as const);
  if (kind !== 'xlsx' && kind !== 'npz')
    return matFile({ little: random() < 0.5, compress: random() < 0.3, kind, mutate });
  const format = npy('|S3', [], Buffer.from(pick(random, ['csr', 'csc', 'coo'])));
  const members = Object.entries(kind === 'xlsx' ? WORKBOOK : { ...SPARSE, 'format.npy': format });
  const victim = pick(random, [...members, members[members.length - 1]]);
  const archive = new AdmZip();
  for (const member of members) {
    const bytes = Buffer.from(member[1]);
    archive.addFile(member[0], member === victim ? mutate(bytes) : bytes).header.method = 0;
  }
  return archive.toBuffer();
}
