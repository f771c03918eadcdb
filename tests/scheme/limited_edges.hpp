// Shoal's corrected bar states on every edge of a sample, with no flow along walls. The C interface shows
// only their sums.
#pragma once

#include "samples.hpp"
#include "scheme/limiter.hpp"

namespace paper {

struct LimitedEdge {
  int i, j;
  Edge edge;  ///< With Shoal's d_ij.
  State corrected;
  Real mass_flux;  ///< From i to j.

  State antidiffusive_flux() const { return 2 * edge.d * (corrected - edge.bar_state()); }
};

inline shoal::Conserved<double> rounded(const State& u) {
  return {double(u.h), {double(u.q.x), double(u.q.y)}};
}

inline shoal::Node<double> shoal_node(const State& u, Real bed) {
  return shoal::node_with<double>(rounded(u), double(bed), double(g));
}

inline shoal::Gradient<double> shoal_gradient(const Vector& c) {
  return {{double(c.x), double(c.y)}, double(norm(c))};
}

inline shoal::EdgeCoefficients<double> shoal_coefficients(const Vector& c, Real mass, Real continuity) {
  return {shoal_gradient(c), double(mass), double(continuity), 0};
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
  std::vector<shoal::LimiterNode<double>> locals;
  for (int i = 0; i < sample.size(); ++i) {
    nodes.push_back(shoal_node(sample.water[i], sample.bed[i]));
    locals.push_back(shoal::initial_bounds(nodes[i], method));
    locals[i].rate = rounded(rates[i]);
  }
  // As in the sweeps, an edge is worked from its lower node, and serves both.
  const auto made = [&](int i, int j) {
    const auto [from, to] = std::minmax(i, j);
    const Coupling& coupling = sample.graph.neighbours[from].at(to);
    const auto given = shoal_coefficients(coupling.c, coupling.mass, sample.continuity(from, to));
    std::pair<shoal::Edge<double>, shoal::LimiterEdge<double>> both;
    both.first = shoal::make_edge(nodes[from], nodes[to], given, method);
    shoal::prepare_limiting(both.first, given, method, both.second);
    return both;
  };
  sample.for_each_edge([&](int i, int j) {
    const auto [edge, kept] = made(i, j);
    const auto values = shoal::admissible_values(edge, kept, method);
    shoal::widen_bounds(locals[i], i < j ? values.i : values.j, method);
  });
  for (int i = 0; i < sample.size() && !method.published; ++i)
    shoal::relax_velocity_bounds(locals[i], nodes[i].celerity);

  std::vector<LimitedEdge> limited;
  sample.for_each_edge([&](int i, int j) {
    const auto [shoals, kept] = made(i, j);
    const shoal::Conserved<double> flux =
        shoal::limited_flux(kept, locals[std::min(i, j)], locals[std::max(i, j)], method);
    const shoal::Conserved<double> fixed = shoal::entropy_factor(kept, flux) * flux;
    const auto bars = kept.bar_states(fixed);
    const shoal::Conserved<double> bar = i < j ? bars.i : bars.j;
    Edge edge = sample.edge(i, j);
    edge.d = kept.weight / 2;
    limited.push_back({i, j, edge, {bar.h, {bar.q.x, bar.q.y}}, (i < j ? 1 : -1) * kept.mass_flux(fixed.h)});
  });
  return limited;
}

}  // namespace paper
