// The scaled solution y is a sum of corrections, and its residual r is kept exactly enough that only A⁻¹·r is in doubt.
#include "verified/enclose.h"

#include <climits>

namespace lapack_native::verified {
namespace {

/** The exponent at which the larger of b and y is put: far from underflow, with room for the inverse to magnify it. */
constexpr int kTop = 200;

template <class T>
class Refinement {
 public:
  Refinement(const ScaledCopy<T>& a, const T* b, const T* x)
      : a_(a), n_(a.view().rows), r_(n_), y_(n_), z_(n_), bound_(n_) {
    int topOfB = INT_MIN, topOfY = INT_MIN;
    for (Index i = 0; i < n_; i++) {
      if (b[i] != T(0)) topOfB = std::max(topOfB, exponentOf(largestPart(b[i])) + a.row(i));
      if (x[i] != T(0) && isFinite(x[i])) topOfY = std::max(topOfY, exponentOf(largestPart(x[i])) - a.col(i));
    }
    // An x that is out of all proportion to b is no help.
    const bool helps = topOfB != INT_MIN && topOfY <= topOfB + 700;
    shift_ = topOfB == INT_MIN ? 0 : kTop - (helps ? std::max(topOfB, topOfY) : topOfB);
    double least = 1;
    for (Index i = 0; i < n_; i++) z_[i] = a.scale(b[i], a.row(i) + shift_, least);
    r_.reset(n_, z_.data());
    if (least < kTiny) r_.widen(kTiny);
    y_.reset(n_);
    for (Index i = 0; i < n_; i++) z_[i] = helps && isFinite(x[i]) ? shifted(x[i], shift_ - a.col(i)) : 0;
    correct();
  }

  /** Corrects y until its error is far below the last digit of each component, or has stopped shrinking. */
  void run(const Proof<T>& proof, int steps) {
    double before = kInfinity;
    for (int step = 0;; step++) {
      if (isExact()) return void(std::fill_n(bound_.data(), n_, 0));
      proof.solve(r_, z_.data(), bound_.data());
      const double largest = maxAbs(n_, bound_.data());
      if (step == steps || !(largest < 0.9 * before) || isSharp()) return;
      before = largest;
      correct();
    }
  }

  void narrow(Enclosure<T> enclosure) const {
    for (Index k = 0; k < kParts<T> * n_; k++) {
      const double radius = sumUp(bound_[k / kParts<T>], y_.slack(k));
      enclosure.narrow(k, {partsOf(y_.high())[k], partsOf(y_.middle())[k], radius, a_.col(k / kParts<T>) - shift_});
    }
  }

 private:
  /** Adds z to y. */
  void correct() {
    y_.add(z_.data());
    r_.subtract(a_.view(), z_.data());
    double least = kInfinity;
    for (Index i = 0; i < n_; i++) a_.scale(z_[i], 0, least);
    if (least < kInfinity && a_.least() < kTiny) {
      r_.widen(underflowOf(n_, z_.data()));
    } else if (least * a_.least() < kTiny) {
      r_.widen(kTiny);
    }
    y_.distil(), r_.distil();
  }

  bool isExact() const {
    for (Index i = 0; i < n_; i++) {
      if (r_.high()[i] != T(0) || r_.radius(i) != 0) return false;
    }
    return true;
  }

  bool isSharp() const {
    for (Index i = 0; i < n_; i++) {
      if (!(bound_[i] <= 0x1p-12 * kUnit * abs1(y_.high()[i]))) return false;
    }
    return true;
  }

  const ScaledCopy<T>& a_;
  const Index n_;
  Sums<T> r_, y_;
  Buffer<T> z_;
  Buffer<double> bound_;
  int shift_ = 0;
};

}  // namespace

template <class T>
void narrow(const ScaledCopy<T>& a, const Proof<T>& proof, const T* b, Enclosure<T> enclosure, int steps) {
  Refinement<T> refinement(a, b, enclosure.x);
  refinement.run(proof, steps);
  refinement.narrow(enclosure);
}

#define INSTANTIATE(T) template void narrow(const ScaledCopy<T>&, const Proof<T>&, const T*, Enclosure<T>, int);
FOR_EACH_DOUBLE(INSTANTIATE)

}  // namespace lapack_native::verified
