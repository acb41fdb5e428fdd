// How far does a footbridge sag, and which bar works hardest? A plane truss by the direct stiffness method.
//
//         5-----6-----7
//       / | \   |   / | \
//     0---1-----2-----3---4      pinned at 0, on rollers at 4, and loaded at 1, 2 and 3
import { Matrix, solve } from 'lapack-native';

/** In metres. Joint k moves by u[2k] along the bridge and by u[2k + 1] upwards. */
const joints = [0, 3, 6, 9, 12].map((x) => [x, 0]).concat([3, 6, 9].map((x) => [x, 2.25]));
const bars = ['01', '12', '23', '34', '56', '67', '15', '26', '37', '05', '25', '27', '47'];
const EA = 210e9 * 12e-4; // steel, 12 cm²
const LOAD = 40e3; // newtons at each of three joints
const supports = [0, 1, 9];

/** Each bar stretches by Σ direction[i]·u[freedoms[i]]. */
const elements = bars.map((name) => {
  const [from, to] = [...name].map(Number);
  const [dx, dy] = [0, 1].map((axis) => joints[to][axis] - joints[from][axis]);
  const length = Math.hypot(dx, dy);
  const direction = [-dx, -dy, dx, dy].map((part) => part / length);
  return {
    name: `${from}–${to}`,
    stiffness: EA / length,
    direction,
    freedoms: [2 * from, 2 * from + 1, 2 * to, 2 * to + 1],
  };
});

const n = 2 * joints.length;
const k = Matrix.zeros(n, n);
for (const { stiffness, direction, freedoms } of elements) {
  for (const [p, i] of freedoms.entries()) {
    for (const [q, j] of freedoms.entries()) {
      if (supports.includes(i) || supports.includes(j)) continue;
      k.set(i, j, k.get(i, j) + stiffness * (direction[p] * direction[q]));
    }
  }
}
for (const i of supports) k.set(i, i, 1);
const f = new Float64Array(n);
for (const joint of [1, 2, 3]) f[2 * joint + 1] = -LOAD;

const { x: u, method, rcond, digits } = solve(k, f);

for (const { name, stiffness, direction, freedoms } of elements) {
  const force = stiffness * freedoms.reduce((stretch, i, p) => stretch + direction[p] * u[i], 0);
  const state = Math.abs(force) < 1 ? 'unloaded' : force > 0 ? 'in tension' : 'in compression';
  console.log(
    `bar ${name}  ${Math.abs(force / 1e3)
      .toFixed(1)
      .padStart(5)} kN  ${state}`,
  );
}
console.log(`The middle of the bridge sags by ${(-1e3 * u[5]).toFixed(3)} mm.`);
console.log(
  `Solved by ${method}, with a condition number of about ${(1 / rcond).toFixed(0)}: ${digits} digits can be trusted.`,
);
