// The sizes of a matrix's entries as a graph. All is in base-2 logarithms, so that no scaling is out of range.
#pragma once

#include <cmath>
#include <vector>

#include "kernels/arithmetic.h"

namespace lapack_native::functions {

/** An entry that is not zero. With the potentials x its size is size + x[col] − x[row]. */
struct Edge {
  Int row, col;
  float size;
  /** Which matrix of a pencil it is from. */
  Int kind;
};

template <class T>
float logSize(T x) {
  return static_cast<float>(std::log2(largestPart(x)));
}

/** A sum of numbers that are given, and returned, as logarithms. */
class LogSum {
 public:
  void add(double term) {
    if (term <= top_) {
      rest_ += std::exp2(static_cast<float>(term - top_));
    } else {
      rest_ = rest_ * std::exp2(static_cast<float>(top_ - term)) + 1, top_ = term;
    }
  }
  bool empty() const { return rest_ == 0; }
  double value() const { return top_ + std::log2(rest_); }

 private:
  double top_ = -kInfinity, rest_ = 0;
};

class LogGraph {
 public:
  LogGraph(Int nodes, std::vector<Edge> edges);

  /**
   * The potentials that bring all entries of one kind nearest to one level, followed by the two levels (Ward, 1981).
   * The scaled entries do not depend on the units in which the matrix was given, however long a chain it is.
   */
  std::vector<double> fit() const;

  /** Calls `visit(edge)` for each edge at a node. */
  template <class Visit>
  void forEdgesAt(Int node, Visit visit) const {
    for (std::size_t k = starts_[node]; k < starts_[node + 1]; ++k) visit(incident_[k]);
  }

  const std::vector<Edge>& edges() const { return edges_; }

  /** How many passes over the edges cost little beside a Schur decomposition. */
  Index affordablePasses() const;

 private:
  void leastSquares(const std::vector<float>& weights, std::vector<double>& x) const;
  double misfit(const Edge& e, const std::vector<double>& x) const { return x[e.col] - x[e.row] - x[nodes_ + e.kind]; }

  Int nodes_;
  std::vector<Edge> edges_, incident_;
  std::vector<std::size_t> starts_;
};

}  // namespace lapack_native::functions
