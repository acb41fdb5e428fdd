import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { root, runNode } from '../support/child.js';

async function output(example) {
  const { status, stdout, stderr } = await runNode([`examples/${example}.js`]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

test('the truss has the forces of statics', async () => {
  const text = await output('truss');
  // Each support carries 60 kN, and the end post rises 3 in 5.
  expect(text).toMatch(/0–5 +100\.0 kN +in compression/);
  expect(text).toMatch(/0–1 +80\.0 kN +in tension/);
  expect(text).toMatch(/2–6 +0\.0 kN +unloaded/);
  expect(text).toMatch(/1[45] digits/);
});

test('the beam converges as h² once it is refined', async () => {
  const rows = (await output('beam')).trim().split('\n').slice(2);
  const table = rows.map((row) => row.trim().split(/ +/).map(Number));
  // The differences overstate the sag by 4/(5·intervals²).
  expect(table.map(([, , refined]) => refined)).toEqual([5e-2, 5e-4, 5e-6, 5e-8]);
});

test('the regression finds the law behind its data', async () => {
  const fitted = [...(await output('regression')).matchAll(/(\S+) ± (\S+)/g)];
  expect(fitted).toHaveLength(4);
  for (const [j, truth] of [12, 2.5, 1.8, -1.2].entries()) {
    expect(Math.abs(Number(fitted[j][1]) - truth)).toBeLessThan(3 * Number(fitted[j][2]));
    expect(Number(fitted[j][2])).toBeLessThan(0.1 * Math.abs(truth));
  }
});

test('the server answers while it solves', async () => {
  const server = spawn(process.execPath, ['examples/server.js', '0'], { cwd: root });
  onTestFinished(() => server.kill());
  const url = String(await once(server.stdout, 'data')).trim();
  const post = async (body) => {
    const response = await fetch(`${url}/solve`, { method: 'POST', body });
    return { status: response.status, ...(await response.json()) };
  };
  expect(await post('{"a":[[4,1],[1,3]],"b":[5,4]}')).toMatchObject({ status: 200, x: [1, 1] });
  expect(await post('{"a":[[1,2],[2,4]],"b":[1,1]}')).toMatchObject({ status: 422, code: 'ERR_SINGULAR' });
  expect(await post('null')).toMatchObject({ status: 422, code: 'ERR_INVALID_ARGUMENT' });
  expect(await post('{')).toMatchObject({ status: 400 });

  const n = 1500;
  const a = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => (i === j ? n : (i * j + i) % 7)));
  const body = JSON.stringify({ a, b: a.map((row) => row[0]) });
  let seenAtWork = false;
  for (let attempt = 0; attempt < 10 && !seenAtWork; attempt++) {
    let result = null;
    const request = post(body).then((value) => {
      result = value;
    });
    while (!result) if ((await (await fetch(`${url}/health`)).json()).solving > 0) seenAtWork = true;
    await request;
    expect(result.x[0]).toBeCloseTo(1, 13);
  }
  expect(seenAtWork).toBe(true);
});
