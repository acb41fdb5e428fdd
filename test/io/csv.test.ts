import { gzipSync } from 'node:zlib';
import { type ParseOptions, parseMatrix, parseTable } from 'lapack-native/io';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';

const read = (content: string | Uint8Array, options?: ParseOptions) => parseMatrix(content, options).toArray();

const A = [
  [1234.5, -2, 3],
  [0.25, 5, -6000],
];
const CLEAN = '1234.5,-2,3\n0.25,5,-6000\n';

describe('gives the matrix of the clean file', () => {
  test.each<[string, string | Uint8Array]>([
    ['clean', CLEAN],
    ['semicolons', '1234.5;-2;3\n0.25;5;-6000'],
    ['tabs', '1234.5\t-2\t3\n0.25\t5\t-6000\n'],
    ['bars', '1234.5|-2|3\n0.25|5|-6000\n'],
    ['aligned with spaces and tabs', '  1234.5  -2 \t    3\n    0.25\t 5 -6000  \n'],
    ['spaces after commas', '1234.5, -2, 3\n0.25, 5, -6000\n'],
    [
      'MATLAB save -ascii -tabs',
      '   1.2345000e+03\t  -2.0000000e+00\t   3.0e+00\t\n   2.5e-01\t   5.0e+00\t  -6.0e+03\t\n',
    ],
    [
      'Octave save',
      '# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 3\n 1234.5 -2 3\n 0.25 5 -6000\n\n\n',
    ],
    ['Fortran exponents', '0.12345D+04 -.2d1 3.\n25.D-2 +5 -0.6+004\n'],
    ['decimal commas', '1234,5;-2;3\n0,25;5;-6000\n'],
    ['decimal commas between tabs', '1234,5\t-2\t3\n0,25\t5\t-6000\n'],
    ['decimal commas between spaces', '1234,5 -2 3\n0,25 5 -6000\n'],
    ['decimal commas in quotes', '"1234,5",-2,3\n"0,25",5,-6000\n'],
    ['thousands commas', '"1,234.5",-2,3\n0.25,5,"-6,000"\n'],
    ['thousands commas after spaces', '"1,234.5", -2, 3\n0.25, 5, "-6,000"\n'],
    ['thousands points', '1.234,5;-2;3\n0,25;5;-6.000\n'],
    ['thousands spaces', '1\u00a0234,5;-2;3\n0,25;5;-6\u202f000\n'],
    ['thousands apostrophes', "1'234.5;-2;3\n0.25;5;-6’000\n"],
    ['the Unicode minus', '1234.5,−2,3\n2.5e−1,5,–6000\n'],
    ['full-width digits', '１２３４.５,-2,3\n0.25,5,-6000\n'],
    ['every cell in quotes', '"1234.5","-2","3"\n"0.25","5","-6000"\n'],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['CR CR LF', CLEAN.replaceAll('\n', '\r\r\n')],
    ['a DOS end of file', `${CLEAN}\x1a`],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', Buffer.from(CLEAN, 'utf16le')],
    ['Windows-1252', Buffer.from('gr\xf6\xdfe;\x80;\xb5\n1\xa0234,5;\x962;3\n0,25;5;-6000\n', 'latin1')],
    ['gzip', gzipSync(CLEAN)],
    ['sep=', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['a header', `a,b,c\n${CLEAN}`],
    ['a header with odd names', `"x, in m","y\n(kg)","say ""z"""\n${CLEAN}`],
    ['a header that starts with #', `#,a,b,c\nfirst,1234.5,-2,3\nsecond,0.25,5,-6000\n`],
    ['a header with inf and NA', `inf,NA,EU\n${CLEAN}`],
    ['a row of units', `a,b,c\n(m),[kg],-\n${CLEAN}`],
    ['a row of dashes for units', `a,b,c\n-,-,-\n${CLEAN}`],
    ['a Markdown table', '| a | b | c |\n|---|--:|:-:|\n| 1234.5 | -2 | 3 |\n| 0.25 | 5 | -6000 |\n'],
    ['a row of totals', 'name,a,b,c\np,1234.5,-2,3\nq,0.25,5,-6000\nTotal,1234.8,3,-5997\n'],
    ['two rows of names', `Group,,\na,b,c\n${CLEAN}`],
    ['a title', `Stiffness\n${CLEAN}`],
    ['a title with a number', `Matrix 1\n${CLEAN}`],
    ['a title with a comma', `Stiffness matrix, in kN\n${CLEAN}`],
    ['a title that is a date', `2024-01-05\n${CLEAN}`],
    ['a padded title', `Report,,\n,,\na,b,c\n${CLEAN}`],
    ['a title with a stray quote', `"Report\n"1234.5",-2,3\n0.25,5,-6000\n`],
    ['a title above spaces', 'The 2 by 3 matrix of run 7\n1234.5 -2 3\n0.25 5 -6000\n'],
    ['details of an export', `Exported by,Ann\nRows,2\nVersion,1.5\n\na,b,c\n${CLEAN}`],
    ['comments', '# one\n% two\n1234.5,-2,3 # three\n// four\n#1,2,3\n0.25,5,-6000\n'],
    ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
    ['a footnote', `${CLEAN}\nSource: our survey of 2020\n`],
    ['blank lines and empty cells', '\n\n1234.5,-2,3,,\n  \n,,,,\n0.25,5,-6000,\n,,\n\n'],
    ['an empty first column', ',a,b,c\n,1234.5,-2,3\n,0.25,5,-6000\n'],
    ['row labels', 'p,1234.5,-2,3\nq,0.25,5,-6000\n'],
    ['row labels with spaces and digits', 'name,a,b,c\nSample 1,1234.5,-2,3\n"Doe, J.",0.25,5,-6000\n'],
    ['dates as labels', 'day,a,b,c\n2024-01-01,1234.5,-2,3\n2024-01-02,0.25,5,-6000\n'],
    ['a column of remarks', 'a,b,note,c\n1234.5,-2,good,3\n0.25,5,bad,-6000\n'],
    ['pandas', ',0,1,2\n0,1234.5,-2.0,3.0\n1,0.25,5.0,-6000.0\n'],
    ['pandas with tabs', '\t0\t1\t2\n0\t1234.5\t-2.0\t3.0\n1\t0.25\t5.0\t-6000.0\n'],
    ['pandas with names', ',a,b,c\n7,1234.5,-2.0,3.0\n3,0.25,5.0,-6000.0\n'],
    ['pandas with labels', ',0,1,2\np,1234.5,-2.0,3.0\nq,0.25,5.0,-6000.0\n'],
    ['pandas, read and saved again', 'Unnamed: 0,0,1,2\n0,1234.5,-2.0,3.0\n1,0.25,5.0,-6000.0\n'],
    ['pandas, saved twice with its index', ',Unnamed: 0,a,b,c\n0,0,1234.5,-2.0,3.0\n1,1,0.25,5.0,-6000.0\n'],
    ['years above labels', ',2019,2020,2021\np,1234.5,-2,3\nq,0.25,5,-6000\n'],
    ['R write.csv', '"","V1","V2","V3"\n"1",1234.5,-2,3\n"2",0.25,5,-6000\n'],
    ['R write.csv2', '"";"V1";"V2";"V3"\n"1";1234,5;-2;3\n"2";0,25;5;-6000\n'],
    ['R write.table', '"a" "b c" "d"\n"1" 1234.5 -2 3\n"2" 0.25 5 -6000\n'],
    ['R write.table without quotes', 'V1\tV2\tV3\n1\t1234.5\t-2\t3\n2\t0.25\t5\t-6000\n'],
    ['R print', '       [,1] [,2]  [,3]\n[1,] 1234.5   -2     3\n[2,]   0.25    5 -6000\n'],
  ])('%s', (_, content) => {
    expect(read(content)).toEqual(A);
  });
});

test.each<[string, number[][]]>([
  ['5', [[5]]],
  ['1,2,3', [[1, 2, 3]]],
  ['1\n2\n', [[1], [2]]],
  ['b\n1\n2\n', [[1], [2]]],
  ['Load case 1\n\nload in kN\n1\n2\n', [[1], [2]]],
  [',0\n0,1.5\n1,2.5\n', [[1.5], [2.5]]],
  ['"","x"\n"1",1.5\n"2",2.5\n', [[1.5], [2.5]]],
  ['"x"\n"1" 1.5\n"2" 2.5\n', [[1.5], [2.5]]],
  ['"1,5"\n"2,5"\n', [[1.5], [2.5]]],
  ['Sample 1,2\nSample 2,3\n', [[2], [3]]],
  [
    'Matrix 1\n1,2\n3,4\n',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    '0,1\n1,0\n',
    [
      [0, 1],
      [1, 0],
    ],
  ],
  [
    '1 2,5\n3 4,5\n',
    [
      [1, 2.5],
      [3, 4.5],
    ],
  ],
  [
    '1,5 200,5\n3,5 400,5\n',
    [
      [1.5, 200.5],
      [3.5, 400.5],
    ],
  ],
  ['1.125\t2.375\n', [[1.125, 2.375]]],
  ['name,v\n#1,5\np,6\nq,7\n', [[5], [6], [7]]],
  ['name,v\np,4\n#2,5\nq,6\n', [[4], [5], [6]]],
  [
    'nan,inf\n-Inf,1\n',
    [
      [Number.NaN, Infinity],
      [-Infinity, 1],
    ],
  ],
  ['"12,34,567",1.5\n', [[1234567, 1.5]]],
])('reads %j', (text, expected) => {
  expect(read(text)).toEqual(expected);
});

test.each([
  ['MATLAB', '1+2i,3\n0-0.5i,-1e-3-4i\n'],
  ['numpy.savetxt', ' (1.0e+00+2.0e+00j)  (3.0e+00+0.0e+00j)\n (0.0e+00-5.0e-01j)  (-1.0e-03+-4.0e+00j)\n'],
  ['pandas', ',0,1\n0,(1+2j),(3+0j)\n1,-0.5j,(-0.001-4j)\n'],
  ['Octave', ' (1,2) (3,0)\n (0,-0.5) (-0.001,-4)\n'],
  ['spaces', '1 + 2i   3 + 0i\n0 - 0.5i   -0.001 - 4i\n'],
  ['Julia', '1.0 + 2.0im\t3.0 + 0.0im\n0.0 - 0.5im\t-0.001 - 4.0im\n'],
  ['decimal commas', '1+2i;3\n−0,5i;-0,001-4i\n'],
])('reads complex numbers: %s', (_, text) => {
  expect(read(text)).toEqual([
    [
      { re: 1, im: 2 },
      { re: 3, im: 0 },
    ],
    [
      { re: 0, im: -0.5 },
      { re: -0.001, im: -4 },
    ],
  ]);
});

describe('a bad cell is an error with its place', () => {
  test.each<[string, number, number, RegExp]>([
    ['1,2,3\n4,,6\n', 2, 2, /empty/],
    ['1,,3\n4,5,6\n', 1, 2, /empty/],
    [',2,3\n4,5,6\n7,8,9\n', 1, 1, /empty/],
    [',1,2\n3,4,5\n6,7,8\n', 1, 1, /empty/],
    ['1,2,\n4,5,6\n', 1, 3, /empty/],
    ['1\t\t3\n4\t5\t6\n', 1, 2, /empty/],
    ['a,b,c\n1,2,\n4,5,\n', 2, 3, /under 'c' is empty/],
    ['x\n1\n""\n3\n', 3, 1, /empty/],
    ['1,2x,3\n4,5,6\n', 1, 2, /'2x' is not a number/],
    ['abc,2,3\n4,5,6\n', 1, 1, /header: true/],
    ['abc,2\n3,4\n', 1, 1, /'abc'/],
    ['abc,2,3\n\n4,5,6\n', 1, 1, /'abc'/],
    ['abc,def,3\n4,5,6\n7,8,9\n', 1, 1, /'abc'/],
    ['1,2\nabc,4\n', 2, 1, /rowLabels/],
    ['1,2\nabc,def\n3,4\n', 2, 1, /'abc'/],
    ['a,b\nx,2\n3,4\n', 2, 1, /'x'/],
    ['p,1,\n\nq,2,3\nr,4,5\n', 1, 3, /empty/],
    ['1O\n2\n3\n', 1, 1, /'1O'/],
    ['O.5\n2\n3\n', 1, 1, /'O.5'/],
    ['1.2.3\n2\n3\n', 1, 1, /'1.2.3'/],
    ['b\nabc\n2\n3\n', 2, 1, /'abc'/],
    ['NA,NA\n1,2\n', 1, 1, /missing/],
    ['p,NA\nq,2\nr,3\n', 1, 2, /missing/],
    ['name,a,b\np,,\nq,1,2\nr,3,4\n', 2, 2, /empty/],
    ['#DIV/0!,2\n3,4\n', 1, 1, /error value/],
    ['1;2\n#NV;4\n', 2, 1, /error value/],
    ['1,2\n####,4\n', 2, 1, /error value/],
    ['1,2\n3,1e999\n', 2, 2, /range/],
    ['1,2\n3,0x10\n', 2, 2, /'0x10'/],
    ['1,2\n3,2²\n', 2, 2, /'2²'/],
    ['1,2\n3,4.5-\n', 2, 2, /minus sign/],
    ['1,2\n3,45%\n', 2, 2, /percent/],
    ['1,2\n3,4 50\n', 2, 2, /'4 50'/],
    ['1,5;2\n3.5;4\n', 2, 1, /has a decimal point.*'1,5' on line 1/],
    ['"a\nb",c\r\n1,2\r\n\r\n3,x\r\n', 5, 2, /'x'/],
    ['1,2,3\n4,5\n', 2, 3, /2 cells/],
    ['1,2\n3,4,5\n6,7,8\n', 1, 3, /skipRows: 1/],
    ['1,2\n3,4\n5,6,7\n', 3, 3, /3 cells/],
    ['1,2\n3\n', 2, 2, /decimal: ','/],
    ['p,1\nq,2,3\nr,4,5\n', 1, 3, /2 cells/],
    ['1,2\n\nsome words\n3,4\n', 3, 2, /1 cell/],
  ])('%j', (text, line, column, message) => {
    expect(refusal(() => read(text))).toMatchObject({
      code: 'ERR_PARSE',
      line,
      column,
      message: expect.stringMatching(message),
    });
  });

  test('far below the rows that decide the layout', () => {
    expect(refusal(() => read(`${'1,2\n'.repeat(5000)}1,\n`))).toMatchObject({ line: 5001, column: 2 });
  });
});

test.each<[string, RegExp, ParseOptions, number[][]]>([
  ['1,234\t5,678\n', /ambiguous.*decimal/, { decimal: ',' }, [[1.234, 5.678]]],
  ['1.234;5.678\n', /ambiguous.*decimal/, { decimal: ',' }, [[1234, 5678]]],
  ['1.234;5.678\n', /ambiguous.*decimal/, { decimal: '.' }, [[1.234, 5.678]]],
  ['1,05\n2,5\n', /ambiguous.*decimal/, { decimal: ',' }, [[1.05], [2.5]]],
  [
    '1,05\n2,5\n',
    /ambiguous.*delimiter/,
    { delimiter: ',' },
    [
      [1, 5],
      [2, 5],
    ],
  ],
  ['b\n1,5\n2,5\n', /ambiguous.*decimal/, { decimal: ',' }, [[1.5], [2.5]]],
  ['0,1,2\n1.5,2.5,3.5\n', /header: true/, { header: true }, [[1.5, 2.5, 3.5]]],
  [
    '0,1,2\n1.5,2.5,3.5\n',
    /header: false/,
    { header: false },
    [
      [0, 1, 2],
      [1.5, 2.5, 3.5],
    ],
  ],
  [
    'land,2019,2020\np,1,2\nq,3,4\n',
    /header: true/,
    { header: true },
    [
      [1, 2],
      [3, 4],
    ],
  ],
  [
    '2 2\n1 2 3\n4 5 6\n',
    /skipRows: 1/,
    { skipRows: 1 },
    [
      [1, 2, 3],
      [4, 5, 6],
    ],
  ],
  [
    'a,b\n1,5,2\n3,5,4\n',
    /2 names.*3 cells/,
    { skipRows: 1 },
    [
      [1, 5, 2],
      [3, 5, 4],
    ],
  ],
  ['1a,2\n1b,4\n', /rowLabels/, { rowLabels: true }, [[2], [4]]],
  [
    'x,y,z\n1,,3\n4,5,6\n',
    /empty/,
    { columns: ['Z', 0] },
    [
      [3, 1],
      [6, 4],
    ],
  ],
])('%j needs an option', (text, message, options, expected) => {
  expect(refusal(() => read(text)).message).toMatch(message);
  expect(read(text, options)).toEqual(expected);
});

test('the cell that shows the decimal mark may be far down', () => {
  const a = read(`${'1.000;2\n'.repeat(1000)}0,5;2\n`);
  expect([a[0][0], a[1000][0]]).toEqual([1000, 0.5]);
});

test('reports names and what it skipped', () => {
  const heard: string[] = [];
  const table = parseTable('Survey\n# raw\nid,x,y,note\np,1,2,good\n\nq,3,4,bad\n', {
    onNotice: (notice) => heard.push(notice),
  });
  expect(table).toMatchObject({ columnNames: ['x', 'y'], rowNames: ['p', 'q'] });
  expect(table.notices).toEqual([
    "skipped line 1, above the numbers: 'Survey'",
    "took line 3 as the header: 'id,x,y,note'",
    'took column 1 as row labels',
    "skipped column 4, 'note', which holds words",
    'skipped 1 comment, on line 2',
    'skipped 1 gap between rows, on line 5',
  ]);
  expect(heard).toEqual(table.notices);
  expect(parseTable(CLEAN).notices).toEqual([]);
});

test.each(['"1,234","5,678"\n', '1,234;5,678\n', '1,5\n2,5\n3,5\n'])('says what it assumed of %j', (text) => {
  expect(parseTable(text).notices.join()).toMatch(/decimal: '[.,]'/);
});

test("takes names from numpy.savetxt's header, and from a named encoding", () => {
  expect(parseTable('# t u\n1 2\n').columnNames).toEqual(['t', 'u']);
  expect(parseTable(Buffer.from('\xe0,\xe1\n1,2\n', 'latin1'), { encoding: 'windows-1251' }).columnNames).toEqual([
    'а',
    'б',
  ]);
});

test.each<[string | Uint8Array, RegExp]>([
  ['', /empty/],
  ['# nothing\n\n', /no numbers/],
  ['a,b\n', /no row of numbers/],
  [Buffer.from('PK\x03\x04....'), /xlsx/],
  [Uint8Array.of(1, 0, 0, 0, 200, 3, 0, 0), /binary/],
  ['# name: A\n# type: diagonal matrix\n# rows: 2\n1\n2\n', /full\(A\)/],
  ['# name: A\n 1 2\n\n# name: B\n 3 4\n', /second Octave variable/],
])('refuses %j', (content, message) => {
  expect(refusal(() => read(content))).toMatchObject({ code: 'ERR_PARSE', message: expect.stringMatching(message) });
});

test('a message holds no control characters from the file', () => {
  expect(refusal(() => read('1,2\n3,\x1b[2J\n')).message).not.toContain('\x1b');
});

test.each<unknown>([
  { delimeter: ',' },
  { delimiter: '1' },
  { decimal: ';' },
  { header: 1 },
  { skipRows: -1 },
  { format: 'xls' },
  { encoding: 'klingon' },
  { columns: [] },
])('refuses the options %j', (options) => {
  expect(refusal(() => read(Buffer.from(CLEAN), options as ParseOptions)).code).toBe('ERR_INVALID_ARGUMENT');
});

test('a last row is left out if it is called a total and is one, or on request', () => {
  const table = (last: string, options = {}) => parseTable(`,a,b\np,1,2\nq,3,4\n${last}\n`, options);
  expect(table('Sum,4,6')).toMatchObject({ matrix: { rows: 2 }, rowNames: ['p', 'q'] });
  expect(table('Sum,4,6').notices.at(-1)).toMatch(/skipped line 4.*totalRow: false/);
  expect(table('Sum,4,7').notices.at(-1)).toMatch(/read line 4.*totalRow: true/);
  const rows = [table('Sum,4,7'), table('r,4,6'), table('Sum,4,6', { totalRow: false })];
  expect(rows.map(({ matrix }) => matrix.rows)).toEqual([3, 3, 3]);
  expect(table('Mean,2,3', { totalRow: true }).matrix.rows).toBe(2);
});

test("pandas' 0, 1, 2 is a header without the index too, above enough rows of fractions", () => {
  const { matrix, columnNames } = parseTable('0,1,2\n4.0,1.0,0.0\n1.0,3.0,1.5\n0.0,1.0,2.0\n');
  expect([matrix.rows, matrix.get(0, 0), columnNames]).toEqual([3, 4, ['0', '1', '2']]);
  expect(parseTable('0,1,2\n3,4,5\n6,7,8\n9,10,11\n').matrix.rows).toBe(4);
});

test('a quoted label does not swallow the cells that follow it', () => {
  expect(parseTable('"";"a;b";c\n"p";-Inf;-0,25\n').matrix.toArray()).toEqual([[-Infinity, -0.25]]);
});
