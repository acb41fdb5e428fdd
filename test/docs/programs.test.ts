// The short programs of examples/, judged by plain loops and by closed formulas.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runScript } from '../support/child.js';
import { read } from './support.js';

/** Runs an example, and returns these of its variables: a vector as an array, and a matrix as an array of rows. */
async function variablesOf(example, names) {
  const report = `JSON.stringify({ ${names} }, (_, value) => (ArrayBuffer.isView(value) ? [...value] : value))`;
  const source = `${read(`examples/${example}.js`)}\nconsole.log(${report});`;
  const { status, stdout, stderr } = await runScript(source, { cwd: join(root, 'examples') });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout.trim().split('\n').at(-1));
}

const total = (x) => x.reduce((sum, value) => sum + value, 0);
const inner = (x, y) => total(x.map((value, i) => value * y[i]));
const columnsOf = (a) => a[0].map((_, j) => a.map((row) => row[j]));
const times = (a, b) => a.map((row) => columnsOf(b).map((column) => inner(row, column)));

function expectNear(actual, expected, tolerance) {
  const [x, y] = [[actual].flat(3), [expected].flat(3)];
  expect(x).toHaveLength(y.length);
  expect(Math.max(...x.map((value, k) => Math.abs(value - y[k])))).toBeLessThan(tolerance);
}

/** Gauss–Jordan on a positive definite matrix, for the rows of `sides`. */
function eliminate(a, sides) {
  const rows = a.map((row, i) => [...row, ...sides.map((side) => side[i])]);
  let logDet = 0;
  for (const k of rows.keys()) {
    const pivot = rows[k].map((value) => value / rows[k][k]);
    logDet += Math.log(rows[k][k]);
    for (const [i, row] of rows.entries()) rows[i] = i === k ? pivot : row.map((value, j) => value - row[k] * pivot[j]);
  }
  return { solutions: columnsOf(rows).slice(a.length), logDet };
}

test('the principal components are eigenvectors of the covariance, and two hold nearly all of it', async () => {
  const { data, vt, variances, scores } = await variablesOf('pca', 'data, vt, variances, scores');
  const centred = columnsOf(data).map((column) => column.map((value) => value - total(column) / 500));
  const covariance = centred.map((x) => centred.map((y) => inner(x, y) / 499));
  const stretched = vt.map((row, k) => row.map((value) => variances[k] * value));
  expectNear(times(vt, covariance), stretched, 1e-11);
  expectNear(scores, times(columnsOf(centred), columnsOf(vt.slice(0, 2))), 1e-12);
  expect((variances[0] + variances[1]) / total(variances)).toBeGreaterThan(0.99);
});

test('the Kalman filter agrees with one in scalars, and finds the cart', async () => {
  const { readings, x, P } = await variablesOf('kalman', 'readings, x, P');
  let [position, speed, a, b, c] = [0, 0, 100, 0, 100];
  for (const z of readings) {
    [position, a, b, c] = [position + speed, a + 2 * b + c + 1e-4, b + c, c + 1e-4];
    const [k, l, surprise] = [a / (a + 4), b / (a + 4), z - position];
    [position, speed, a, b, c] = [position + k * surprise, speed + l * surprise, a - k * a, b - k * b, c - l * b];
  }
  expectNear([x, P], [position, speed, a, b, b, c], 1e-10);
  expectNear([(x[0] - 50) / Math.sqrt(a), (x[1] - 0.5) / Math.sqrt(c)], [0, 0], 3);
});

test('the Gaussian process agrees with plain elimination, and covers the sine', async () => {
  const found = await variablesOf('gaussian-process', 'x, y, targets, prediction, variance, logLikelihood');
  const { x, y, targets, prediction, variance } = found;
  const kernelAt = (t) => x.map((s) => Math.exp(-((s - t) ** 2) / 2));
  const gram = x.map((t, i) => kernelAt(t).map((value, j) => value + (i === j ? 0.01 : 0)));
  const { solutions, logDet } = eliminate(gram, [y, ...targets.map(kernelAt)]);
  for (const [k, t] of targets.entries()) {
    const expected = [inner(kernelAt(t), solutions[0]), 1 - inner(kernelAt(t), solutions[k + 1])];
    expectNear([prediction[k], variance[k]], expected, 1e-10);
    expectNear(prediction[k], Math.sin(t), 3 * Math.sqrt(variance[k]));
  }
  expectNear(found.logLikelihood, -(inner(y, solutions[0]) + logDet + 40 * Math.log(2 * Math.PI)) / 2, 1e-8);
});

test('the weighted regression solves the normal equations, and finds the parabola', async () => {
  const { t, y, sigma, x, standardErrors } = await variablesOf('weighted-regression', 't, y, sigma, x, standardErrors');
  const columns = [0, 1, 2].map((power) => t.map((time, i) => time ** power / sigma[i]));
  const scaled = y.map((value, i) => value / sigma[i]);
  const moments = columns.map((column) => inner(column, scaled));
  expectNear(x, eliminate(times(columns, columnsOf(columns)), [moments]).solutions[0], 1e-10);
  for (const [j, truth] of [1, 2, -0.5].entries()) expectNear(x[j], truth, 3 * standardErrors[j]);
  expect(Math.max(...standardErrors)).toBeLessThan(0.1);
});

test('the regulator solves its Riccati equation, and keeps the pole up', async () => {
  const { A, B, Q, X, K } = await variablesOf('lqr', 'A, B, Q, X, K');
  const [XA, gain] = [times(X, A), times(columnsOf(B), X)[0].map((value) => value / 0.1)];
  expectNear(K, gain, 1e-10);
  const negated = XA.map((row, i) => row.map((value, j) => 0.1 * gain[i] * gain[j] - value - XA[j][i]));
  expectNear(negated, Q, 1e-10);
  let state = [0, 0.2, 0, 0];
  for (let step = 0; step < 2000; step++) {
    const force = -inner(gain, state);
    state = state.map((value, i) => value + 0.01 * (inner(A[i], state) + B[i][0] * force));
  }
  expectNear(state, [0, 0, 0, 0], 1e-6);
});

test('the membrane has the sag and the modes of theory', async () => {
  const { u, values } = await variablesOf('poisson', 'u, values');
  const at = (i, j) => (i < 0 || j < 0 || i > 48 || j > 48 ? 0 : u[i + 49 * j]);
  const load = (i, j) => 2500 * (4 * at(i, j) - at(i - 1, j) - at(i + 1, j) - at(i, j - 1) - at(i, j + 1));
  const loads = u.map((_, k) => load(k % 49, Math.floor(k / 49)));
  expectNear(loads, Array(49 * 49).fill(1), 1e-11);
  const [first, second] = [1, 2].map((k) => (100 * Math.sin((k * Math.PI) / 100)) ** 2);
  expectNear(values, [2 * first, first + second, first + second, 2 * second], 1e-9);
});

test("Kabsch's rotation is the best one, and near the true one", async () => {
  const { p, q, rotation, turn, rmsd } = await variablesOf('kabsch', 'p, q, rotation, turn, rmsd');
  expectNear(times(rotation, columnsOf(rotation)), [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-14);
  // The misfit is stationary where (P·R)ᵀ·Q is symmetric.
  const moments = times(columnsOf(times(p, rotation)), q);
  expectNear(moments, columnsOf(moments), 1e-11);
  expectNear(rotation, turn, 0.005);
  expectNear(rmsd, 0.01 * Math.sqrt(3), 0.003);
});

test('the search finds the five nearest embeddings, and first the one that the query came from', async () => {
  const { embeddings, query, scores, nearest } = await variablesOf('similarity', 'embeddings, query, scores, nearest');
  const cosines = embeddings.map((row) => inner(row, query) / Math.sqrt(inner(row, row) * inner(query, query)));
  expectNear(scores, cosines, 1e-5);
  expect(nearest).toEqual([...cosines.keys()].sort((i, j) => cosines[j] - cosines[i]).slice(0, 5));
  expect(nearest[0]).toBe(1234);
});
