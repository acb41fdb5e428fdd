// Finds the embeddings that are nearest to a query by cosine similarity, all in single precision.
import { add, divide, Matrix, matmul, vectorNorm } from 'lapack-native';
import { normal } from './random.js';

const embeddings = Matrix.fromFunction(2000, 128, normal, { dtype: 'float32' });
const query = add(embeddings.row(1234), Float32Array.from({ length: 128 }, normal));

const scores = divide(matmul(embeddings, divide(query, vectorNorm(query))), vectorNorm(embeddings, { axis: 1 }));
const nearest = [...scores.keys()].sort((i, j) => scores[j] - scores[i]).slice(0, 5);
for (const i of nearest) console.log(i, scores[i].toFixed(3));
