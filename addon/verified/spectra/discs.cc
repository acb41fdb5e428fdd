// Gershgorin's theorem for a pencil, with a scaling of its own for each group of close centres. If e·t + g·s < s, the
// discs of radius sₗ / tₗ about the centres of a group hold as many eigenvalues as centres, provided that tⱼ ≥ sⱼ /
// gapⱼ for every other centre, which is at least gapⱼ away from them.
#include "verified/spectra/discs.h"

#include "verified/rounding.h"

namespace lapack_native::verified {
namespace {

/** The modulus, to within four roundings and an underflow. */
double modulus(Complex z) {
  if (z.imag() == 0) return std::fabs(z.real());
  const double large = largestPart(z), ratio = std::min(std::fabs(z.real()), std::fabs(z.imag())) / large;
  return large * std::sqrt(1 + ratio * ratio);
}

/** The distance between two points as computed, and a bound on its error. */
std::pair<double, double> distanceOf(const Doubled<Complex>& a, const Doubled<Complex>& b) {
  const Complex heads = a.head - b.head, tails = a.tail - b.tail;
  return {modulus(heads + tails), 16 * kUnit * (abs1(heads) + abs1(tails)) + kTiny};
}

double dot(Index n, const double* x, const double* y) {
  constexpr int kChains = 8;
  double sums[kChains] = {}, sum = 0;
  Index i = 0;
  for (; i + kChains <= n; i += kChains) {
    for (int k = 0; k < kChains; k++) sums[k] += x[i + k] * y[i + k];
  }
  for (; i < n; i++) sum += x[i] * y[i];
  return std::accumulate(sums, sums + kChains, sum);
}

class Isolation {
 public:
  Isolation(const Majorants& pencil, bool hermitian, bool thorough)
      : n_(std::ssize(pencil.centres)),
        pencil_(pencil),
        hermitian_(hermitian),
        thorough_(thorough),
        groups_(n_),
        discs_(n_) {
    for (auto* vector : {&eSums_, &gSums_, &shares_, &columnSums_, &gaps_, &s_, &t_}) vector->assign(n_, 0);
    const std::vector<double> ones(n_, 1);
    for (Index j = 0; j < n_; j++) {
      eSums_[j] = dot(n_, e(j), ones.data()), gSums_[j] = dot(n_, g(j), ones.data());
      for (Index l = 0; l < n_; l++) columnSums_[l] += e(j)[l];
    }
    for (Index l = 0; l < n_; l++) t_[l] = above(1 / columnSums_[l], 1);
    for (Index j = 0; j < n_; j++) shares_[j] = above(dot(n_, e(j), t_.data()), n_);
  }

  std::vector<Disc> run() {
    for (Index j = 0; j < n_; j++) {
      if (!std::isfinite(eSums_[j] + gSums_[j] + shares_[j] + abs1(centre(j).head) + abs1(centre(j).tail))) return {};
    }
    joinInseparable();
    // A group that fails takes in its nearest neighbours, from further away in each round.
    std::vector<Index> open(n_);
    std::iota(open.begin(), open.end(), 0);
    for (double shell = 2; !open.empty(); shell *= 2) {
      std::vector<std::pair<Index, Index>> joins;
      std::vector<bool> tried(n_);
      for (const Index k : std::exchange(open, {})) {
        if (tried[groups_.find(k)]) continue;
        tried[groups_.find(k)] = true;
        if (encloseGroupOf(k)) continue;
        if (std::ssize(group_) == n_) return {};
        open.push_back(k);
        for (Index j = 0; j < n_; j++) {
          if (!isInside(j) && !(gaps_[j] > shell * room_)) joins.emplace_back(k, j);
        }
      }
      for (const auto& [k, j] : joins) groups_.join(k, j);
    }
    return std::move(discs_);
  }

 private:
  /** By these factors s is raised beyond its need, inside a group and outside, so that the sweeps come to rest. */
  static constexpr double kInnerMargin = 1.0625, kOuterMargin = 1.5;
  static constexpr int kMostSweeps = 24;

  const double* e(Index row) const { return &pencil_.e[row * n_]; }
  const double* g(Index row) const { return &pencil_.g[row * n_]; }
  const Doubled<Complex>& centre(Index j) const { return pencil_.centres[j]; }
  bool isInside(Index j) const { return gaps_[j] == kInfinity; }

  /** Joins the pairs that no scaling would keep apart, which saves trying. */
  void joinInseparable() {
    for (Index i = 0; i < n_; i++) {
      for (Index j = 0; j < i; j++) {
        if (largestPart(centre(i).head - centre(j).head) >
            8 * (eSums_[i] + eSums_[j]) + 4 * kUnit * abs1(centre(i).head))
          continue;
        // Whole rows count where that costs no accuracy.
        const double rows = 4 * (eSums_[i] + eSums_[j]),
                     free = rows <= kFullAccuracy * abs1(centre(i).head) / 4 ? rows : 0;
        const double reach = free + 4 * std::sqrt(e(i)[j]) * std::sqrt(e(j)[i]) + 2 * (e(i)[i] + e(j)[j]);
        if (distanceBelow(centre(i), centre(j)) <= reach) groups_.join(i, j);
      }
    }
  }

  bool encloseGroupOf(Index k) {
    group_ = groups_.members(k);
    std::fill(gaps_.begin(), gaps_.end(), kInfinity);
    for (Index j = 0; j < n_; j++) {
      if (groups_.find(j) == group_[0]) continue;
      for (const Index l : group_) gaps_[j] = std::min(gaps_[j], distanceBelow(centre(j), centre(l)) / 2);
    }
    // Discs that keep within half the distance to every other centre cannot meet those of another group.
    room_ = *std::min_element(gaps_.begin(), gaps_.end());
    if (!(room_ > 0)) return false;
    for (const Index l : group_) t_[l] = 1, discs_[l] = {centre(l), kInfinity};
    if (!hermitian_ && group_.size() > 1) weigh();
    const bool proved = enclose(false);
    const auto isTight = [&](Index l) {
      double least = 0;
      for (const Index m : group_) least += e(l)[m] * t_[m];
      return discs_[l].radius <= std::max(kFullAccuracy * largestPart(centre(l).head), 4 * least / t_[l]);
    };
    return (proved && std::all_of(group_.begin(), group_.end(), isTight)) || (thorough_ && enclose(true)) || proved;
  }

  /** Takes t towards the Perron vector of the group's block of e, which is far from ones in a Jordan block. */
  void weigh() {
    constexpr double kWidestSpread = 0x1p400;
    const auto fits = [&](double radius) {
      for (const Index l : group_) s_[l] = 1;
      for (int sweep = 0; sweep < kMostSweeps / 4; sweep++) {
        bool raised = false;
        for (auto l = group_.rbegin(); l != group_.rend(); ++l) {
          double need = 0;
          for (const Index m : group_) need += e(*l)[m] * s_[m];
          if (need > radius * s_[*l]) s_[*l] = kInnerMargin * need / radius, raised = true;
          if (!(s_[*l] < kWidestSpread)) return false;
        }
        if (!raised) return true;
      }
      return false;
    };
    for (double low = -1000, high = 400; high - low > 0.125;) {
      const double middle = (low + high) / 2;
      const bool fitted = fits(std::exp2(middle));
      (fitted ? high : low) = middle;
      for (const Index l : group_) t_[l] = fitted ? s_[l] : t_[l];
    }
  }

  /**
   * Raises s until a whole sweep finds e·t + g·s < s, which is the proof, and keeps the radii if they are the least
   * yet. Unless `sharp`, the rows outside the group take t and s outside it at their largest, plain or weighted by the
   * columns of e, so that a sweep costs O(n); but not those that are too near for that to settle.
   */
  bool enclose(bool sharp) {
    for (Index j = 0; j < n_; j++) s_[j] = 0, t_[j] = isInside(j) ? t_[j] : 0;
    double tMost = 0, sMost = 0, weightedMost = 0;
    for (int sweep = 0; sweep < kMostSweeps; sweep++) {
      bool raised = false;
      const double tOuter = tMost, sOuter = sMost, weightedOuter = weightedMost;
      // Going up the rows settles a triangular block at once.
      for (Index j = n_ - 1; j >= 0; j--) {
        double need = std::min(eSums_[j] * tOuter, shares_[j] * weightedOuter) + gSums_[j] * sOuter;
        if (sharp || isInside(j) || (thorough_ && gaps_[j] < 4 * eSums_[j])) {
          need = dot(n_, e(j), t_.data()) + dot(n_, g(j), s_.data());
        } else {
          for (const Index l : group_) need += e(j)[l] * t_[l] + g(j)[l] * s_[l];
        }
        need = above(need, 3 * n_ + 12);
        if (need < s_[j]) continue;
        raised = true;
        s_[j] = need * (isInside(j) ? kInnerMargin : kOuterMargin);
        if (!(s_[j] < kInfinity) || (isInside(j) && !(radiusOf(j) < room_))) return false;
        if (isInside(j)) continue;
        t_[j] = s_[j] / gaps_[j] * (1 + gamma(4)) + std::numeric_limits<double>::min();
        tMost = std::max(tMost, t_[j]), sMost = std::max(sMost, s_[j]);
        weightedMost = std::max(weightedMost, above(columnSums_[j] * t_[j], 1));
      }
      if (raised) continue;
      double widest = 0, before = 0;
      for (const Index l : group_) widest = std::max(widest, radiusOf(l)), before = std::max(before, discs_[l].radius);
      for (const Index l : group_)
        discs_[l].radius = widest >= before ? discs_[l].radius : hermitian_ ? widest : radiusOf(l);
      return true;
    }
    return false;
  }

  double radiusOf(Index l) const { return above(s_[l] / t_[l], 1); }

  const Index n_;
  const Majorants& pencil_;
  const bool hermitian_, thorough_;
  Partition groups_;
  std::vector<Disc> discs_;
  std::vector<Index> group_;
  /** The sums of the rows of e and g, of the columns of e, and of the rows of e with each column divided by its sum. */
  std::vector<double> eSums_, gSums_, columnSums_, shares_;
  /** The gap is infinite for a member of the group. */
  std::vector<double> gaps_, s_, t_;
  double room_ = 0;
};

}  // namespace

double distanceBelow(const Doubled<Complex>& a, const Doubled<Complex>& b) {
  const auto [distance, error] = distanceOf(a, b);
  // A difference that overflowed proves nothing.
  return distance - error > 0 ? distance - error : 0;
}

double distanceAbove(const Doubled<Complex>& a, const Doubled<Complex>& b) {
  const auto [distance, error] = distanceOf(a, b);
  return distance + error;
}

std::vector<Disc> isolate(const Majorants& pencil, bool hermitian, bool thorough) {
  return Isolation(pencil, hermitian, thorough).run();
}

}  // namespace lapack_native::verified
