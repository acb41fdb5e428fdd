// A plane rotation of two vectors, for the compiler to put in the registers of each instruction set.

template <class T>
void rotate(Index n, Real<T> c, T s, T* x, T* y) {
  for (Index i = 0; i < n; i++) {
    const T first = x[i], second = y[i];
    x[i] = c * first + times(s, second), y[i] = c * second - times(conjugate(s), first);
  }
}
