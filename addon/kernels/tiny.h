// Systems of a few unknowns, in registers.
//
// With X the computed inverse and α ≥ ‖I − X·A‖∞, a step x += X·(b − A·x) shrinks the error by α. If one step cannot be
// shown to give every component its last digit, the system is left to the general solver.

inline double larger(double x, double y) { return x > y ? x : y; }
inline double smaller(double x, double y) { return x < y ? x : y; }

inline void exchange(double& x, double& y) {
  const double kept = x;
  x = y, y = kept;
}

template <int n>
struct Square {
  double at[n][n];

  /** The 1-norm if `byColumns`, and otherwise the ∞-norm. It is NaN if an entry is. */
  double norm(bool byColumns) const {
    double largest = 0, total = 0;
    UNROLLED for (int i = 0; i < n; i++) {
      double sum = 0;
      UNROLLED for (int j = 0; j < n; j++) sum += std::fabs(byColumns ? at[j][i] : at[i][j]);
      largest = larger(largest, sum), total += sum;
    }
    return largest + 0 * total;
  }

  /** Whether the general solver would leave it unscaled. */
  bool isEven() const {
    double least = 0x1p40, greatest = 0;
    UNROLLED for (int i = 0; i < n; i++) {
      double row = 0, col = 0;
      UNROLLED for (int j = 0; j < n; j++) row = larger(row, std::fabs(at[i][j])),
                                           col = larger(col, std::fabs(at[j][i]));
      least = smaller(least, smaller(row, col)), greatest = larger(greatest, row);
    }
    return least > 0x1p-40 && 10 * least >= greatest;
  }

  bool isSymmetric() const {
    bool same = true;
    UNROLLED for (int i = 0; i < n; i++) { UNROLLED for (int j = 0; j < i; j++) same &= at[i][j] == at[j][i]; }
    return same;
  }
};

/** By LU with partial pivoting; or if `definite` by Cholesky's method without its roots, which may fail. */
template <int n>
inline bool invert(const Square<n>& a, bool definite, Square<n>& inverse) {
  Square<n> u = a;
  double reciprocals[n];
  UNROLLED for (int i = 0; i < n; i++) { UNROLLED for (int j = 0; j < n; j++) inverse.at[i][j] = i == j; }
  UNROLLED for (int k = 0; k < n; k++) {
    UNROLLED for (int i = k + 1; i < n; i++) {
      if (definite || std::fabs(u.at[i][k]) <= std::fabs(u.at[k][k])) continue;
      UNROLLED for (int j = k; j < n; j++) exchange(u.at[k][j], u.at[i][j]);
      UNROLLED for (int j = 0; j < n; j++) exchange(inverse.at[k][j], inverse.at[i][j]);
    }
    if (definite && !(u.at[k][k] > 0)) return false;
    reciprocals[k] = 1 / u.at[k][k];
    UNROLLED for (int i = k + 1; i < n; i++) {
      const double l = u.at[i][k] * reciprocals[k];
      UNROLLED for (int j = k + 1; j < n; j++) u.at[i][j] = std::fma(-l, u.at[k][j], u.at[i][j]);
      UNROLLED for (int j = 0; j < n; j++) inverse.at[i][j] = std::fma(-l, inverse.at[k][j], inverse.at[i][j]);
    }
  }
  UNROLLED for (int k = n - 1; k >= 0; k--) {
    UNROLLED for (int j = 0; j < n; j++) inverse.at[k][j] *= reciprocals[k];
    UNROLLED for (int i = 0; i < k; i++) {
      UNROLLED for (int j = 0; j < n; j++) inverse.at[i][j] = std::fma(-u.at[i][k], inverse.at[k][j], inverse.at[i][j]);
    }
  }
  return true;
}

/** y = A·x, and its ∞-norm. */
template <int n>
inline double multiply(const Square<n>& a, const double* x, double* y) {
  double largest = 0;
  UNROLLED for (int i = 0; i < n; i++) {
    y[i] = 0;
    UNROLLED for (int j = 0; j < n; j++) y[i] = std::fma(a.at[i][j], x[j], y[i]);
    largest = larger(std::fabs(y[i]), largest);
  }
  return largest;
}

template <int n>
TinyResult solveTiny(const double* data, bool byRows, const double* b, double* x) {
  constexpr double eps = 0x1p-53;
  Square<n> a, inverse, defect;
  UNROLLED for (int i = 0; i < n; i++) {
    UNROLLED for (int j = 0; j < n; j++) a.at[i][j] = byRows ? data[j + i * n] : data[i + j * n];
  }
  // A zero in a corner may be a structure.
  if (a.at[0][n - 1] == 0 || a.at[n - 1][0] == 0 || !a.isEven()) return {};
  const bool symmetric = a.isSymmetric();
  if (!invert(a, symmetric, inverse)) return {};

  UNROLLED for (int i = 0; i < n; i++) {
    UNROLLED for (int j = 0; j < n; j++) {
      defect.at[i][j] = i == j;
      UNROLLED for (int k = 0; k < n; k++) defect.at[i][j] = std::fma(-inverse.at[i][k], a.at[k][j], defect.at[i][j]);
    }
  }
  // The second term covers the rounding errors of the defect, and of the product X·r below.
  const double condition = a.norm(false) * inverse.norm(false);
  const double alpha = defect.norm(false) + 4 * (n + 1) * eps * condition;

  double y[n], r[n], dy[n];
  const double size = multiply(inverse, b, y);
  UNROLLED for (int i = 0; i < n; i++) {
    Pair<Lane> sum{{b[i]}, {0}};
    UNROLLED for (int j = 0; j < n; j++) Doubled::addProduct(sum, Lane{-a.at[i][j]}, {{y[j]}, {0}});
    r[i] = sum.head.v + sum.tail.v;
  }
  const double error = 2 * alpha * multiply(inverse, r, dy) + 4 * (n + 1) * (n + 1) * eps * eps * condition * size;
  bool accurate = alpha < 0x1p-20 && size > 0x1p-500 && size < 0x1p500;
  UNROLLED for (int i = 0; i < n; i++) {
    x[i] = y[i] + dy[i];
    accurate &= error <= eps / 16 * std::fabs(x[i]);
  }
  return {accurate, symmetric, 1 / (a.norm(true) * inverse.norm(true))};
}

constexpr TinySolvers kTinySolvers{
    {nullptr, nullptr, solveTiny<2>, solveTiny<3>, solveTiny<4>, solveTiny<5>, solveTiny<6>}};
