#include "solvers/escalation/digits.h"

#include "backend/abort.h"
#include "kernels/submatrix.h"

namespace lapack_native::solvers {
namespace {

constexpr double kBase = 1 << kDigitBits;

/** The most real products in one exact sum. */
constexpr Int kMostTerms = 1 << (53 - (2 * kDigitBits - 1));

/** A tile of a product stays in the cache, and takes so little time that an abort is prompt. */
constexpr Int kTileRows = 256, kTileCols = 1024;

template <class T>
bool isZero(Index count, const T* x) {
  return std::all_of(x, x + count, [](T entry) { return entry == T(0); });
}

/** Adds the last digit of each whole number in x to `low`, and the rest to `high`, which is one place further up. */
void distribute(Index count, const double* x, double* low, double* high) {
  for (Index k = 0; k < count; k++) {
    const double rest = nearestWhole(x[k] / kBase);
    low[k] += x[k] - rest * kBase, high[k] += rest;
  }
}

}  // namespace

template <class T>
T* Digits<T>::plane(int place) {
  if (const auto found = planes.find(place); found != planes.end()) return found->second.data();
  Scratch<T> zeros(rows * cols);
  std::fill_n(zeros.data(), rows * cols, T(0));
  return planes.emplace(place, std::move(zeros)).first->second.data();
}

template <class T>
void Digits<T>::add(Index k, T x, int shift, int grid, int least) {
  for (Index p = 0; p < kParts<T>; p++) {
    double rest = partsOf(&x)[p];
    if (rest == 0) continue;
    const int leading = exponentOf(std::fabs(rest)) + shift;
    int place = leading - ((leading - grid) % kDigitBits + kDigitBits) % kDigitBits;
    for (rest = shifted(rest, shift - place); rest != 0 && place >= least; place -= kDigitBits) {
      const double digit = nearestWhole(rest);
      partsOf(plane(place) + k)[p] += digit;
      rest = (rest - digit) * kBase;
    }
  }
}

template <class T>
void Digits<T>::addProduct(double sign, const Digits& x, const Digits& y) {
  const Int m = static_cast<Int>(rows), n = static_cast<Int>(cols), inner = static_cast<Int>(x.cols);
  const Scratch<T> storage(std::min(m, kTileRows) * std::min(n, kTileCols));
  const auto addTiles = [&](Submatrix<T> left, Submatrix<T> right, T* low, T* high) {
    for (Int first = 0; first < n; first += kTileCols) {
      backend::throwIfAborted();
      const Submatrix<T> tile{storage.data(), left.rows, std::min(kTileCols, n - first), left.rows};
      multiply(T(sign), left, false, right.block(0, first, right.rows, tile.cols), T(0), tile);
      for (Int j = 0; j < tile.cols; j++) {
        const Index column = (first + j) * rows;
        distribute(kParts<T> * tile.rows, partsOf(&tile(0, j)), partsOf(low + column), partsOf(high + column));
      }
    }
  };
  for (const auto& [leftPlace, leftDigits] : x.planes) {
    for (Int top = 0; top < m; top += kTileRows) {
      const Submatrix<T> strip{leftDigits.data() + top, std::min(kTileRows, m - top), inner, m};
      // This halves the work for a triangular X.
      Int begin = 0, end = inner;
      while (begin < end && isZero(strip.rows, &strip(0, begin))) begin++;
      while (begin < end && isZero(strip.rows, &strip(0, end - 1))) end--;
      for (Int terms; begin < end; begin += terms) {
        terms = std::min<Int>(kMostTerms / kParts<T>, end - begin);
        for (const auto& [rightPlace, rightDigits] : y.planes) {
          addTiles(strip.block(0, begin, strip.rows, terms), {rightDigits.data() + begin, terms, n, inner},
                   plane(leftPlace + rightPlace) + top, plane(leftPlace + rightPlace + kDigitBits) + top);
        }
      }
    }
  }
}

template <class T>
void Digits<T>::carry() {
  const Index count = kParts<T> * rows * cols;
  for (auto at = planes.begin(); at != planes.end();) {
    double* digits = partsOf(at->second.data());
    if (std::any_of(digits, digits + count, [](double digit) { return std::fabs(digit) > kBase / 2; })) {
      double* next = partsOf(plane(at->first + kDigitBits));
      for (Index k = 0; k < count; k++) {
        const double rest = nearestWhole(digits[k] / kBase);
        digits[k] -= rest * kBase, next[k] += rest;
      }
    }
    at = isZero(count, digits) ? planes.erase(at) : std::next(at);
  }
}

template <class T>
Digits<T> Digits<T>::product(const Digits& x, const Digits& y) {
  Digits result(x.rows, y.cols);
  result.addProduct(1, x, y);
  result.carry();
  return result;
}

template <class T>
void Digits<T>::round(T* out, int shift) const {
  std::fill_n(out, rows * cols, T(0));
  for (auto at = planes.lower_bound(top() - 5 * kDigitBits); at != planes.end(); ++at) {
    const double unit = shifted(1.0, at->first + shift), *digits = partsOf(at->second.data());
    for (Index k = 0; k < kParts<T> * rows * cols; k++) partsOf(out)[k] += digits[k] * unit;
  }
}

template <class T>
Ball Digits<T>::part(Index k, int least) const {
  const auto digitOf = [k](const auto& plane) { return partsOf(plane.second.data())[k]; };
  auto at = std::find_if(planes.rbegin(), planes.rend(), digitOf);
  Ball ball{.exponent = at == planes.rend() ? least : std::max(least, at->first)};
  // Two digits fit one double. All that lies below the fourth is less than one unit of it.
  double pairs[2] = {0, 0};
  for (; at != planes.rend() && ball.radius == 0; ++at) {
    const int depth = ball.exponent - at->first;
    if (depth < 4 * kDigitBits) {
      pairs[depth / (2 * kDigitBits)] += digitOf(*at) * powerOfTwo(-depth);
    } else if (digitOf(*at) != 0) {
      ball.radius = powerOfTwo(-3 * kDigitBits);
    }
  }
  const auto [head, tail] = Doubled<double>::sum(pairs[0], pairs[1]);
  ball.head = head, ball.tail = tail;
  return ball;
}

template class Digits<double>;
template class Digits<std::complex<double>>;

}  // namespace lapack_native::solvers
