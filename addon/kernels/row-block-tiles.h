// The kernels of row-block.h. Each instruction set includes this.

/** A tile of sums fills three quarters of the registers: 32 with AVX-512 and Neon, and otherwise 16. */
constexpr int kWidth = 6, kDepth = Vector::kLanes == 8 || Vector::kLanes == 2 ? 4 : 2;
constexpr Index kStrip = kDepth * Vector::kLanes;

inline double sumOfLanes(Vector x) {
  double lanes[Vector::kLanes];
  x.store(lanes);
  UNROLLED for (Index half = Vector::kLanes / 2; half > 0; half /= 2) {
    UNROLLED for (Index k = 0; k < half; k++) lanes[k] += lanes[k + half];
  }
  return lanes[0];
}

struct Tile {
  Vector sums[kWidth][kDepth];

  void clear() {
    UNROLLED for (int j = 0; j < kWidth; j++) { UNROLLED for (int i = 0; i < kDepth; i++) sums[j][i] = Vector::all(0); }
  }

  /** Adds `left(i)`·`right(j)` to each sum. */
  template <class Left, class Right>
  void addProducts(const Left& left, const Right& right) {
    Vector x[kDepth];
    UNROLLED for (int i = 0; i < kDepth; i++) x[i] = left(i);
    UNROLLED for (int j = 0; j < kWidth; j++) {
      const Vector y = right(j);
      UNROLLED for (int i = 0; i < kDepth; i++) sums[j][i] = mulAdd(x[i], y, sums[j][i]);
    }
  }
};

/** Vectors that lie `step` apart. */
struct Loads {
  const double* first;
  Index step;
  Vector operator()(int k) const { return Vector::load(first + k * step); }
};

struct Broadcasts {
  const double* first;
  Index step;
  Vector operator()(int k) const { return Vector::all(first[k * step]); }
};

inline void addGram(const RowBlock& b, double* g, Index ld) {
  for (Index right = 0; right < b.cols; right += kWidth) {
    for (Index left = 0; left < b.cols && left < right + kWidth; left += kDepth) {
      Tile tile;
      tile.clear();
      for (Index row = 0; row < b.rows; row += Vector::kLanes)
        tile.addProducts(Loads{b.column(left) + row, b.stride}, Loads{b.column(right) + row, b.stride});
      UNROLLED for (int j = 0; j < kWidth; j++) {
        UNROLLED for (int i = 0; i < kDepth; i++) g[left + i + (right + j) * ld] += sumOfLanes(tile.sums[j][i]);
      }
    }
  }
}

inline void divide(const RowBlock& b, const double* r, Index ld) {
  for (Index right = 0; right < b.cols; right += kWidth) {
    const double* panel = r + right * ld;
    for (Index top = 0; top < b.rows; top += kStrip) {
      Tile tile;
      tile.clear();
      for (Index k = 0; k < right; k++)
        tile.addProducts(Loads{b.column(k) + top, Vector::kLanes}, Broadcasts{panel + k, ld});
      UNROLLED for (int j = 0; j < kWidth; j++) {
        UNROLLED for (int i = 0; i < kDepth; i++) {
          double* entry = b.column(right + j) + top + i * Vector::kLanes;
          const Vector x = (Vector::load(entry) - tile.sums[j][i]) * Vector::all(panel[right + j + j * ld]);
          x.store(entry);
          UNROLLED for (int k = j + 1; k < kWidth; k++) tile.sums[k][i] =
              mulAdd(x, Vector::all(panel[right + j + k * ld]), tile.sums[k][i]);
        }
      }
    }
  }
}

inline void multiply(const RowBlock& b, const double* w, Index ld, double* product) {
  for (Index right = 0; right < b.cols; right += kWidth) {
    for (Index top = 0; top < b.rows; top += kStrip) {
      Tile tile;
      tile.clear();
      for (Index k = 0; k < b.cols; k++)
        tile.addProducts(Loads{b.column(k) + top, Vector::kLanes}, Broadcasts{w + k + right * ld, ld});
      UNROLLED for (int j = 0; j < kWidth; j++) {
        UNROLLED for (int i = 0; i < kDepth; i++) tile.sums[j][i].store(product + (right + j) * b.stride + top +
                                                                        i * Vector::kLanes);
      }
    }
  }
}

constexpr RowBlockKernels kRowBlockKernels{addGram, divide, multiply};
