// Partial pivoting on a tridiagonal matrix, with the columns taken from both ends. Each half carries one row inward.
// Step i chooses the pivot of column i from that row and the next row of A, and carries the other one on. The two
// carried rows meet in rows m and m + 1, where step m joins them.
#include "kernels/buffer.h"
#include "solvers/compact/compact.h"
#include "solvers/compact/halves.h"
#include "solvers/compact/pivots.h"

namespace lapack_native::solvers {
namespace {

template <class T>
class PivotedTwistedFactors final : public Inverse<T> {
 public:
  explicit PivotedTwistedFactors(Index order)
      : Inverse<T>(static_cast<Int>(order)), m_((order - 1) / 2), l_(order), u_(order), exchanged_(order) {}

  bool factor(const View<T>& matrix) {
    Row met[2];
    bool sound[2];
    halves([&](const Half h) {
      const View<T> a = matrix;
      Row carried{entryOf(a, h.first, h.first), entryOf(a, h.first, h.first + h.step), 0};
      Index i = h.first;
      for (; i != h.end; i += h.step) {
        const Index next = i + h.step;
        if (!eliminate(i, carried, {entryOf(a, next, i), entryOf(a, next, next), entryOf(a, next, next + h.step)}))
          break;
      }
      met[h.side] = carried, sound[h.side] = i == h.end;
    });
    if (!sound[0] || !sound[1]) return false;
    const double terms = abs1(met[0].second) + abs1(met[1].first);
    if (!eliminate(m_, met[0], {met[1].second, met[1].first, 0})) return false;
    u_[m_ + 1] = {reciprocalOf(met[0].first), 0, 0};
    return isClearOfZero(met[0].first, terms);
  }

  void apply(T* b, Int count, bool adjoint) const override {
    const Half join{0, m_, 1, m_ + 1};
    for (T* x = b; x < b + Index{this->n} * count; x += this->n) {
      if (adjoint) {
        solveAdjointUpper(x);
        undoSteps(join, x);
        halves([&](Half h) { undoSteps(h, x); });
        continue;
      }
      halves([&](Half h) { takeSteps(h, x); });
      takeSteps(join, x);
      x[m_ + 1] = times(u_[m_ + 1].first, x[m_ + 1]);
      x[m_] = times(u_[m_].first, x[m_]) - times(u_[m_].second, x[m_ + 1]);
      halves([&](Half h) { substitute(h, x); });
    }
  }

 private:
  /** The entries of a row in three neighbouring columns, from the outer side. */
  struct Row {
    T first, second, third;
  };

  template <class Body>
  void halves(const Body& body) const {
    forHalves(this->n, m_, m_ + 1, body);
  }

  bool eliminate(Index i, Row& carried, Row next) {
    const bool exchanges = abs1(next.first) > abs1(carried.first);
    const Row top = exchanges ? next : carried, other = exchanges ? carried : next;
    const T r = reciprocalOf(top.first), l = quotientOf(other.first, top.first, r);
    const Row u{r, times(top.second, r), times(top.third, r)};
    carried = {other.second - times(l, top.second), other.third - times(l, top.third), 0};
    l_[i] = l, u_[i] = u, exchanged_[i] = exchanges;
    return isClearOfZero(top.first, 0) && abs1(u.second) + abs1(u.third) < kInfinity;
  }

  // A step multiplies the carried entry and the next one by [stay, swap; swap − stay·l, stay − swap·l], where `swap` is
  // 1 or 0 and `stay` is the other. Products with these are exact, and cost less than a branch that nobody can predict.

  void takeSteps(const Half h, T* x) const {
    T carried = x[h.first];
    for (Index i = h.first; i != h.end; i += h.step) {
      const Real<T> swap = exchanged_[i], stay = 1 - swap;
      const T l = l_[i], next = x[i + h.step];
      x[i] = stay * carried + swap * next;
      carried = times(swap - stay * l, carried) + times(stay - swap * l, next);
    }
    x[h.end] = carried;
  }

  void undoSteps(const Half h, T* x) const {
    T carried = x[h.end];
    for (Index i = h.end - h.step; i != h.first - h.step; i -= h.step) {
      const Real<T> swap = exchanged_[i], stay = 1 - swap;
      const T l = l_[i], own = x[i];
      x[i + h.step] = swap * own + times<true>(stay - swap * l, carried);
      carried = stay * own + times<true>(swap - stay * l, carried);
    }
    x[h.first] = carried;
  }

  void substitute(const Half h, T* x) const {
    T inner = x[h.end], beyond = x[h.end + h.step];
    for (Index i = h.end - h.step; i != h.first - h.step; i -= h.step) {
      const Row u = u_[i];
      const T own = times(u.first, x[i]) - times(u.third, beyond) - times(u.second, inner);
      beyond = inner, x[i] = inner = own;
    }
  }

  void solveAdjointUpper(T* x) const {
    // What each half takes from its own row in the middle, and from the other's.
    T fromNear[2], fromFar[2];
    halves([&](const Half h) {
      T last = 0, older = 0, ahead = 0;
      for (Index i = h.first; i != h.end; i += h.step) {
        const Row u = u_[i];
        const T own = x[i] - older - last;
        x[i] = times<true>(u.first, own);
        older = ahead, last = times<true>(u.second, own), ahead = times<true>(u.third, own);
      }
      fromNear[h.side] = older + last, fromFar[h.side] = ahead;
    });
    const T own = x[m_] - fromNear[0] - fromFar[1];
    x[m_] = times<true>(u_[m_].first, own);
    x[m_ + 1] = times<true>(u_[m_ + 1].first, x[m_ + 1] - fromNear[1] - fromFar[0] - times<true>(u_[m_].second, own));
  }

  const Index m_;
  Buffer<T> l_;
  /** The reciprocal of the pivot, and the other entries of its row times that. */
  Buffer<Row> u_;
  Buffer<std::uint8_t> exchanged_;
};

}  // namespace

template <class T>
std::unique_ptr<Inverse<T>> pivotedTwistedFactors(const View<T>& a) {
  auto factors = std::make_unique<PivotedTwistedFactors<T>>(a.rows);
  return factors->factor(a) ? std::move(factors) : nullptr;
}

#define INSTANTIATE(T) template std::unique_ptr<Inverse<T>> pivotedTwistedFactors(const View<T>&);
FOR_EACH_SCALAR(INSTANTIATE)

}  // namespace lapack_native::solvers
