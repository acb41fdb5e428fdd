// Kabsch's algorithm finds the rotation that best lays one cloud of points, in rows, on a moved and noisy copy.
import { add, det, expm, Matrix, matmul, mean, multiDot, multiply, norm, subtract, svd } from 'lapack-native';
import { normal } from './random.js';

const [points, spin, noise] = [50, 3, 50].map((rows) => Matrix.fromFunction(rows, 3, normal));
const turn = expm(subtract(spin, spin.T));
const moved = add(add(matmul(points, turn), [1, 2, 3]), multiply(0.01, noise));

const [p, q] = [points, moved].map((cloud) => subtract(cloud, mean(cloud, { axis: 0 })));
const { u, vt } = svd(matmul(p.T, q));
// The sign rules out a reflection. Where one is allowed, procrustes(p, q) does all this.
const rotation = multiDot(u, Matrix.diagonal([1, 1, Math.sign(det(matmul(u, vt)))]), vt);
const rmsd = norm(subtract(matmul(p, rotation), q)) / Math.sqrt(p.rows);
console.log(rotation, { rmsd, missedBy: norm(subtract(rotation, turn)) });
