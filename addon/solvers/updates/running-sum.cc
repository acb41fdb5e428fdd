#include "solvers/updates/running-sum.h"

#define KERNELS_FILE "solvers/updates/running-sum-kernel.h"
#include "kernels/each-target.h"

namespace lapack_native::solvers::updates {

template <class T>
std::pair<Index, Index> RunningSum<T>::reachOf(const Terms<T>& terms, Index below, Index above) {
  const auto any = [](T x) { return x != T(0); };
  const auto first = [&](const std::vector<T>& x) { return std::find_if(x.begin(), x.end(), any) - x.begin(); };
  const auto last = [&](const std::vector<T>& x) { return x.rend() - std::find_if(x.rbegin(), x.rend(), any) - 1; };
  for (const auto& term : terms) {
    below = std::max<Index>(below, last(term->u) - first(term->v));
    above = std::max<Index>(above, last(term->v) - first(term->u));
  }
  return {below, above};
}

template <class T>
void RunningSum<T>::add(const Terms<T>& terms, T* heads, T* tails, T* losses) const {
  const auto addMultiple = FOR_THIS_CPU(addMultiple);
  // u·v̄ⱼ is Re vⱼ times u, plus Im vⱼ times −i·u.
  std::vector<std::vector<T>> turned;
  if constexpr (kComplex<T>) {
    for (const auto& term : terms) {
      for (T& x : turned.emplace_back(term->u)) x = {x.imag(), -x.real()};
    }
  }
  const double numbers = static_cast<double>(head.cols * head.width() * kParts<T>) * static_cast<double>(terms.size());
  kernels::forChunks(kernels::threadsFor(numbers), head.cols, 16, [&](Index left, Index right) {
    for (Index j = left; j < right; j++) {
      const Index top = head.begin(j), at = head.offset(top, j);
      const auto addPart = [&](const std::vector<T>& x, double alpha) {
        if (alpha == 0) return;
        addMultiple(kParts<T> * (head.end(j) - top), partsOf(x.data() + top), alpha, partsOf(heads + at),
                    partsOf(tails + at), partsOf(losses + at));
      };
      for (std::size_t k = 0; k < terms.size(); k++) {
        addPart(terms[k]->u, std::real(terms[k]->v[j]));
        if constexpr (kComplex<T>) addPart(turned[k], terms[k]->v[j].imag());
      }
    }
  });
}

template class RunningSum<double>;
template class RunningSum<std::complex<double>>;

}  // namespace lapack_native::solvers::updates
