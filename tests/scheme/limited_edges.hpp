// Shoal's corrected bar states on every edge of a sample. The C interface shows only their sums.
#pragma once

#include "samples.hpp"
#include "scheme/limiter.hpp"

namespace paper {

struct LimitedEdge {
  int i, j;
  Edge edge;  ///< With Shoal's d_ij.
  State corrected;

  State antidiffusive_flux() const { return 2 * edge.d * (corrected - edge.bar_state()); }
};

inline shoal::Water<double> rounded(const State& u) { return {double(u.h), {double(u.q.x), double(u.q.y)}}; }

inline shoal::Node<double> shoal_node(const State& u, Real bed) {
  return shoal::node_with<double>(rounded(u), double(bed), 0, double(g));
}

inline shoal::Gradient<double> shoal_gradient(const Vector& c) {
  return {{double(c.x), double(c.y)}, double(norm(c))};
}

/// The options must name the formulation, the scheme and the wave speed.
inline shoal::Method shoal_method(const OptionList& options) {
  const std::string& scheme = value_of(options, "scheme");
  shoal::Method method;
  method.gravity = double(g);
  method.published = value_of(options, "formulation") == "published";
  method.guaranteed_speed = value_of(options, "wave_speed") == "guaranteed";
  if (scheme != "mcl-sde") method.scheme = scheme == "low" ? shoal::Scheme::low : shoal::Scheme::mcl;
  return method;
}

inline std::vector<LimitedEdge> limited_edges(const Sample& sample, const shoal::Method& method) {
  const std::vector<State> rates = sample.low_order_rates();
  std::vector<shoal::Node<double>> nodes;
  std::vector<shoal::Estimate<double>> estimates;
  for (int i = 0; i < sample.size(); ++i) {
    nodes.push_back(shoal_node(sample.water[i], sample.bed[i]));
    estimates.push_back(shoal::empty_estimate(nodes[i], method));
    estimates[i].rate = rounded(rates[i]);
  }
  const auto gradient = [&](int i, int j) { return shoal_gradient(sample.graph.neighbours[i].at(j).c); };
  const auto made = [&](int i, int j) {
    std::pair<shoal::Edge<double>, shoal::OpenEdge<double>> both;
    both.first = shoal::make_edge(nodes[i], nodes[j], gradient(i, j), method);
    shoal::open_edge(both.first, gradient(i, j), double(sample.graph.neighbours[i].at(j).mass), method,
                     both.second);
    return both;
  };
  // As in the sweeps, an edge is worked from its lower node, and serves both.
  sample.for_each_edge([&](int i, int j) {
    const auto [edge, open] = made(std::min(i, j), std::max(i, j));
    const auto values = shoal::admissible_values(edge, open, method);
    shoal::widen_bounds(estimates[i], i < j ? values.i : values.j, method);
  });

  std::vector<LimitedEdge> limited;
  sample.for_each_edge([&](int i, int j) {
    const int from = std::min(i, j), to = std::max(i, j);
    const shoal::OpenEdge<double> open = made(from, to).second;
    const shoal::Water<double> flux = shoal::limited_flux(open, estimates[from], estimates[to], method);
    const auto bars = open.bar_states(shoal::entropy_factor(open, flux) * flux);
    const shoal::Water<double> bar = i < j ? bars.i : bars.j;
    Edge edge = sample.edge(i, j);
    edge.d = open.weight / 2;
    edge.is_robust = !method.published;
    limited.push_back({i, j, edge, {bar.h, {bar.q.x, bar.q.y}}});
  });
  return limited;
}

}  // namespace paper
