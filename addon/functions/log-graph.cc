#include "functions/log-graph.h"

#include <algorithm>
#include <numeric>

namespace lapack_native::functions {
namespace {

/** An entry this many bits from its level is an outlier, which must not drag its row and column along. */
constexpr double kOutlier = 4;
constexpr int kMostReweightings = 8;
/** The square of the preconditioned gradient at which a fit is good to a small fraction of a bit. */
constexpr double kConverged = 1e-6;

}  // namespace

LogGraph::LogGraph(Int nodes, std::vector<Edge> edges)
    : nodes_(nodes), edges_(std::move(edges)), incident_(2 * edges_.size()), starts_(nodes + 1) {
  for (const Edge& e : edges_) ++starts_[e.row], ++starts_[e.col];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (const Edge& e : edges_) incident_[--starts_[e.row]] = incident_[--starts_[e.col]] = e;
}

Index LogGraph::affordablePasses() const {
  return 24 + static_cast<Index>((2e4 + std::pow(nodes_, 3) / 64) / static_cast<double>(edges_.size() + 1));
}

/** Conjugate gradients on the normal equations, whose matrix is a Laplacian, with its diagonal as preconditioner. */
void LogGraph::leastSquares(const std::vector<float>& weights, std::vector<double>& x) const {
  const std::size_t size = x.size();
  std::vector<double> degree(size), r(size), p(size), q(size);
  const auto spread = [&](std::vector<double>& y, const Edge& e, double amount) {
    y[e.col] += amount, y[e.row] -= amount, y[nodes_ + e.kind] -= amount;
  };
  for (std::size_t k = 0; k < edges_.size(); ++k) {
    const Edge& e = edges_[k];
    for (const Int node : {e.row, e.col, nodes_ + e.kind}) degree[node] += weights[k];
    spread(r, e, -weights[k] * (e.size + misfit(e, x)));
  }
  for (double& d : degree) d = d > 0 ? 1 / d : 0;
  double previous = 1;
  for (Index step = std::min<Index>(2 * size, 8 * affordablePasses()); step > 0; --step) {
    double rho = 0;
    for (std::size_t i = 0; i < size; ++i) rho += r[i] * r[i] * degree[i];
    if (rho < kConverged) return;
    for (std::size_t i = 0; i < size; ++i) p[i] = r[i] * degree[i] + rho / previous * p[i], q[i] = 0;
    for (std::size_t k = 0; k < edges_.size(); ++k) spread(q, edges_[k], weights[k] * misfit(edges_[k], p));
    const double alpha = rho / std::inner_product(p.begin(), p.end(), q.begin(), 0.0);
    if (!std::isfinite(alpha)) return;
    for (std::size_t i = 0; i < size; ++i) x[i] += alpha * p[i], r[i] -= alpha * q[i];
    previous = rho;
  }
}

std::vector<double> LogGraph::fit() const {
  std::vector<double> x(nodes_ + 2);
  std::vector<float> weights(edges_.size(), 1);
  for (int round = 0; round <= kMostReweightings; ++round) {
    const std::vector<double> before = x;
    leastSquares(weights, x);
    double moved = 0, worst = 0;
    for (Int i = 0; i < nodes_; ++i) moved = std::max(moved, std::abs(x[i] - before[i]));
    for (std::size_t k = 0; k < edges_.size(); ++k) {
      const double off = std::abs(edges_[k].size + misfit(edges_[k], x));
      weights[k] = static_cast<float>(kOutlier / std::max(kOutlier, off));
      worst = std::max(worst, off);
    }
    if (worst <= kOutlier || (round > 0 && moved < 0.5)) break;
  }
  return x;
}

}  // namespace lapack_native::functions
