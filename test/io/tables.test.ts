// Tables as they are published, and matrices as they are pasted.
import { type ParseOptions, parseTable } from 'lapack-native/io';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';

const read = (text: string, options?: ParseOptions) => parseTable(text, options).matrix.toArray();

const T = [
  [1.5, -12],
  [2, 5],
  [4, 7000],
];

describe('a table with the names x and y', () => {
  test.each([
    ['JSON by columns', '{"x": [1.5, 2, 4], "y": [-12, 5, 7000]}'],
    ['with a title', '{"title": "run", "x": [1.5, 2, 4], "y": [-12, 5, 7000]}'],
    ['JSON by records', '[{"x":1.5,"y":-12},{"y":5,"x":2},{"x":"4","y":7e3,"note":"seen"}]'],
    ['wrapped records', '{"data":[{"x":1.5,"y":-12},{"x":2,"y":5},{"x":4,"y":7000}]}'],
    ['a record on each line', '{"x":1.5,"y":-12}\n{"x":2,"y":5}\n{"x":4,"y":7000}\n'],
    ["pandas' default, with a shuffled index", '{"x":{"7":1.5,"0":2,"3":4},"y":{"7":-12,"0":5,"3":7000}}'],
    ["pandas' index", '{"7":{"x":1.5,"y":-12},"0":{"x":2,"y":5},"3":{"x":4,"y":7000}}'],
    ["pandas' split", '{"columns":["x","w","y"],"index":[0,1,2],"data":[[1.5,"a",-12],[2,"b",5],[4,"a",7000]]}'],
    [
      "pandas' table",
      '{"schema":{"primaryKey":["index"]},"data":[{"index":0,"x":1.5,"y":-12},{"index":1,"x":2,"y":5},{"index":2,"x":4,"y":7000}]}',
    ],
    ['units', 'x,y\nm2,EUR\n1.5,-12\n2,5\n4,7000\n'],
    ['units beside labels', 'name,x,y\n,kg/m³,1000 USD\na,1.5,-12\nb,2,5\nc,4,7000\n'],
    ['a unit of (1)', 'x,y\nm,(1)\n1.5,-12\n2,5\n4,7000\n'],
    ['units and dashes', 'name,x,y\n,-,$\na,1.5,-12\nb,2,5\nc,4,7000\n'],
    ['ranges', 'x,age,y\n1.5,18-24,-12\n2,65+,5\n4,<18,7000\n'],
    ['ranges first', 'age,x,y\n18–24,1.5,-12\n25 to 34,2,5\n"(35,50]",4,7000\n'],
    ['numbered categories', 'x,y,grade\n1.5,-12,1. <=Good\n2,5,2. High\n4,7000,3rd\n'],
    ['one comment', 'x,y,why\n1.5,-12,\n2,5,checked twice\n4,7000\n'],
    ['no comment', 'x,Notes,y\n1.5,,-12\n2,,5\n4,,7000\n'],
    ['parentheses', 'x,y\n1.5,(12)\n2,5\n4,7000\n'],
    ['parentheses and decimal commas', 'x;y\n1,5;(12,0)\n2;5\n4;7.000\n'],
  ])('%s', (_, text) => {
    const { matrix, columnNames } = parseTable(text);
    expect([matrix.toArray(), columnNames]).toEqual([T, ['x', 'y']]);
  });

  test('a first comment far below the rows that decide the layout', () => {
    const { matrix, warnings } = parseTable(`x,y,why\n${'1,2,\n'.repeat(300)}3,5,late\n`);
    expect([matrix.rows, matrix.cols, warnings]).toEqual([301, 2, [expect.stringContaining("'why'")]]);
  });

  test('of two rows of words, the header is that with the names that are asked for', () => {
    expect(parseTable('x,y\nbushels,guineas\n1,2\n', { columns: ['y'] }).matrix.toArray()).toEqual([[2]]);
  });
});

test.each([
  ['labels from 1', ',1,2\n1,1.5,-12\n2,2,5\n3,4,7000\n'],
  ['labels from 1 with a corner', 'node,1,2\n1,1.5,-12\n2,2,5\n3,4,7000\n'],
  ["pandas' header in the third column", ',,,0,1\n,,0,1.5,-12\n,,1,2,5\n,,2,4,7000\n'],
  ["pandas' print", '     0     1\n0  1.5   -12\n1  2.0     5\n2  4.0  7000\n'],
  ['ranges as names', 'town,18-24,25+\na,1.5,-12\nb,2,5\nc,4,7000\n'],
  ["NumPy's print", '[[ 1.5e+00 -1.2e+01]\n [ 2.0e+00\n   5.0e+00]\n [ 4.0e+00  7.0e+03]]\n'],
  [
    "NumPy's repr",
    '>>> a\narray([[   1.5,  -12. ],\n       [   2. ,    5. ],\n       [   4. , 7000. ]], dtype=float32)',
  ],
  ["MATLAB's source", 'A = [1.5 -12; 2 5\n 4 7000];'],
  ["MATLAB's display", '>> A\n\nA =\n\n    1.5000  -12.0000\n    2.0000    5.0000\n    4.0000 7000.0000\n\n'],
  [
    'with a scale factor',
    'A =\r\n\r\n   1.0e+03 *\r\n\r\n  0.0015  -0.0120\r\n  0.0020  0.0050\r\n  0.0040  7.0000\r\n',
  ],
  ['in blocks', 'A =\n\n  Column 1\n\n 1.5\n 2\n 4\n\n  Column 2\n\n -12\n 5\n 7000\n'],
  ['a footer', '1.5,-12\n2,5\n4,7000\n\nMade with care\n'],
])('%s', (_, text) => expect(read(text)).toEqual(T));

test('skipRows passes over a title, and warns if it takes the scale factor', () => {
  const text = 'Run seven\n   1.0e+03 *\n\n 1.5 2.5\n';
  expect(read(text, { skipRows: 1 })).toEqual([[1500, 2500]]);
  expect(parseTable(text, { skipRows: 2 }).warnings).toEqual([expect.stringMatching(/scale factor on line 2/)]);
  expect(parseTable('Column 1\n5\n6\n7\n').columnNames).toEqual(['Column 1']);
});

test('a first row of integers that lacks its label is not lost in silence', () => {
  expect(read(',n,x,y\n\n,,3,100\n,v,0,1\n,w,1,2\n')[0]).toEqual([3, 100]);
  expect(parseTable('n,x,y\n\n,3,100\nv,0,1\nw,1,2\n').warnings).toEqual([expect.stringMatching(/line 3 for names/)]);
});

test('pasted vectors and complex numbers', () => {
  const z = [
    [
      { re: 100, im: 250 },
      { re: -0, im: -100 },
    ],
  ];
  expect(read('[[100.+250.j  -0. -100.j]]')).toEqual(z);
  expect(read('   1.0e+02 *\n\n   1.0000 + 2.5000i  -0.0000 - 1.0000i\n')).toEqual(z);
  expect(read('{"1":5,"0":6}')).toEqual([[5], [6]]);
  expect(read('[ 1.  nan -inf]')).toEqual([[1], [Number.NaN], [-Infinity]]);
  expect(read(`[${'0.12345678 '.repeat(5)}0.12345678\n 0.5       ]`)).toHaveLength(7);
});

test('the result of solve --json is still its x, and a lone x is a vector', () => {
  expect(read('{"x":[1,2],"method":"lu","lower":[0,0],"upper":[3,3]}')).toEqual([[1], [2]]);
  expect(read('{"x":[1,2],"rank":2,"singularValues":[5,4],"names":["a","b"]}')).toEqual([[1], [2]]);
});

test.each<[string, RegExp]>([
  ['{"x":[1,2,3],"y":[1,2]}', /'x' has 3 entries, but 'y' has 2/],
  ['{"x":{"0":1,"1":2},"y":{"0":3,"1":null}}', /^row 2, column 2: 'null' under 'y' marks a missing value/],
  ['[{"x":1},2]', /record 2/],
  ['[[1 2 ... 9]\n [1 2 ... 9]]', /leaves entries out/],
  ['[[1 2]\n [3]]', /row 2 has 1/],
  ['[1,5 2,5]', /not valid JSON/],
  ['  Columns 1 through 2\n 1 2\n 3 4\n  Column 3\n 5\n', /block has 1 row/],
  ['(1,2) (3,456)\n', /parentheses are ambiguous/],
  ['(1,2) (3,45)\n', /\(3,45\)/],
  ['name,g,y\na,u,NA\nb,v,2\nc,w,3\n', /line 2, column 3/],
  ['x,y\nn/a,n/a\n1,2\n', /line 2, column 1/],
  ['name,x,y\nA,-,-\nB,1,2\nC,3,4\n', /line 2, column 2/],
  ['x,price\n1,$5\n2,$6\n', /currency/],
  ['%%MatrixMarket matrix array real general\n1 1\n1D310\n', /beyond the range/],
])('refuses %j', (text, message) => expect(refusal(() => read(text)).message).toMatch(message));

test.each([
  'x,y\n1,NA\n2,3\n',
  'x,y\n1,2x\n2,3\n',
  'x,y\n1,2,3,4\n2,3\n3,4\n',
  '1000 *\n1 2 3\n4 5 6\n',
  'NA,1\n2,3\n',
])('no advice on %j drops a header, a scale factor or a column', (text) =>
  expect(refusal(() => read(text)).message).not.toMatch(/skipRows|rowLabels/),
);

test.each<[string, RegExp, ParseOptions]>([
  ['0,1,2\n4,1,0\n1,3,1\n0,1,5\n7,7,1\n', /line 1 .*header: true/, { header: true }],
  [',,0,1\n,,4,1\n,,1,3\n', /line 1 .*header: true/, { header: true }],
  ['0\n6.0\n10.0\n', /line 1 .*header: true/, { header: false }],
  ['rownames,x,y\n1,1,1\n2,3,3.5\n5,2,2.5\n', /'rownames'.*rowLabels: true/, { rowLabels: true }],
  ['1,4,1,0\n2,1,3,1\n3,0,1,5\n', /column 1 .*rowLabels: true/, { rowLabels: false }],
  ['date,y\n45304,1\n45305,3\n', /'date'.*dates.*rowLabels/, { rowLabels: true }],
  ['name,x,y\n,1,2\nb,3,4\nc,5,7\n', /line 2 for names.*header: true/, { header: true }],
  ['name,id,y\na,7,1\nb,9,3\n', /'id'.*columns/, { columns: ['y'] }],
  ['name,x\na,1\nb,3\nMean,2\n\nSD,1.4\n', /'Mean', 'SD'.*skipFooter: 2/, { skipFooter: 2 }],
  ['name,x\na,1\nb,3\nAverage,2\n', /'Average'.*totalRow: true/, { totalRow: true }],
  ['name,x\na,1\nb,3\nSubtotal,4\nc,5\n', /line 4, 'Subtotal'/, { totalRow: false }],
  ['x,y\n1,2\n2,7\n4,1\n5,2\n3,3\n', /line 6 .*means.*totalRow/, { totalRow: false }],
  ['x,ok\n1,TRUE\n2,FALSE\n', /'ok'.*columns/, { columns: ['x'] }],
  ['conc,y\nND,1\nND,2\n0.4,3\nND,4\n', /'conc'.*'0.4'.*rowLabels: false/, { rowLabels: true }],
  ['(1),(2),(3)\n4,5,6\n', /header: true/, { header: true }],
  ['(1,5);2\n', /complex.*decimal/, { decimal: ',' }],
])('warns of %j until an option decides', (text, warning, options) => {
  expect(parseTable(text).warnings).toEqual([expect.stringMatching(warning)]);
  expect(parseTable(text, options).warnings).toBeUndefined();
});

test.each([
  'x,y\n1,3\n2,5\n3,7\n',
  '0\n0.5\n1\n',
  'state,y\nSC,1\nSD,2\nTN,4\n',
  ',mean,max\nmean,1,0.5\nmax,0.5,1\n',
  '0,1\n1,0\n',
])('does not warn of %j', (text) => expect(parseTable(text).warnings).toBeUndefined());

describe('a table that is too wide to sample whole', () => {
  const cols = 12_000;
  const values = [0, 1].map((i) => Array.from({ length: cols }, (_, j) => j + i + 0.25));
  const names = values[0].map((_, j) => `c${j}`);
  const lines = (rows: unknown[][], delimiter = ',') => rows.map((row) => row.join(delimiter)).join('\n');
  const withWords = (row: unknown[], word: string) => [word, ...row.slice(0, 7000), word, ...row.slice(7000)];

  test.each<[string, string, string[]?]>([
    ['blanks', lines(values, '  ')],
    ['decimal commas', lines(values, ';').replaceAll('.', ',')],
    [
      "pandas' header and index",
      lines([['', ...names.keys()], ...values.map((row, i) => [i, ...row])]),
      names.map((_, j) => `${j}`),
    ],
    ['words in the middle', lines([withWords(names, 'w'), ...values.map((row) => withWords(row, '"a, b"'))]), names],
    ['an odd cell at the end', lines(values).replace(/,(\d+)(\d{3})\.25$/, ',"$1,$2.25"')],
  ])('%s', (_, text, expected) => {
    const { matrix, columnNames } = parseTable(text);
    expect([matrix.rows, matrix.data.join() === values.join(), columnNames?.join()]).toEqual([
      2,
      true,
      expected?.join(),
    ]);
  });

  test('a bad cell has its place', () => {
    expect(refusal(() => read(lines(values).replace(',9000.25', ',9000.2x')))).toMatchObject({ line: 1, column: 9001 });
  });
});
