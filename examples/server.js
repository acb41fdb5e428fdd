// An HTTP service that solves linear systems, and stays responsive while it does.
//
//   node examples/server.js 8080
//   curl 127.0.0.1:8080/solve -d '{ "a": [[4, 1], [1, 3]], "b": [1, 2] }'
//   curl 127.0.0.1:8080/health
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { LapackError, solve } from 'lapack-native';

const MOST_BYTES = 64 << 20;
let solving = 0;

/**
 * @param {import('node:http').IncomingMessage} request
 * @param {AbortSignal} signal
 * @returns {Promise<[number, object]>} the status and the body
 */
async function answer(request, signal) {
  if (request.url === '/health') return [200, { solving }];
  if (request.url !== '/solve' || request.method !== 'POST') return [404, { error: 'POST /solve, or GET /health.' }];
  if (!(Number(request.headers['content-length']) <= MOST_BYTES)) {
    return [413, { error: `Content-Length must be at most ${MOST_BYTES}.` }];
  }
  const { a, b } = /** @type {{ a: number[][], b: number[] }} */ ((await json(request)) ?? {});
  solving++;
  try {
    const { x, ...report } = await solve.async(a, b, { signal });
    return [200, { x: ArrayBuffer.isView(x) ? [...x] : x, ...report }];
  } finally {
    solving--;
  }
}

/**
 * @param {Error} error
 * @returns {[number, object]}
 */
function refusal(error) {
  if (error instanceof LapackError) return [422, { error: error.message, code: error.code }];
  return [error instanceof SyntaxError ? 400 : 500, { error: error.message }];
}

const server = createServer(async (request, response) => {
  // A client that hangs up gives its place in the queue to the next.
  const controller = new AbortController();
  response.on('close', () => controller.abort());
  const [status, body] = await answer(request, controller.signal).catch(refusal);
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}`);
});
