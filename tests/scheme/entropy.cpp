// The entropy inequalities, from their definitions. Plain MCL must break each, or the samples prove nothing.
#include "limited_edges.hpp"

BOOST_AUTO_TEST_SUITE(entropy)
using namespace paper;

/// Checks that `production` is never positive with entropy stable schemes, and sometimes is without the fix.
void check_stable_schemes(const Choices& choices, int seeds,
                          const std::function<Real(const OptionList&, int)>& production) {
  for (const std::string& formulation : formulations) {
    Choices all = choices;
    all.insert(all.end(), {{"formulation", {formulation}}, {"scheme", schemes}, {"wave_speed", wave_speeds}});
    Real unfixed = 0;
    for_all(all, seeds, [&](const OptionList& options, int seed) {
      const Real produced = production(options, seed);
      if (value_of(options, "scheme") == "mcl") {
        unfixed = worse(unfixed, produced);
      } else {
        BOOST_TEST(produced < 1e-12L);
      }
    });
    BOOST_TEST(unfixed > 1e-6L, "plain " << formulation << " MCL produced no entropy: " << unfixed);
  }
}

BOOST_AUTO_TEST_CASE(no_edge_produces_entropy) {
  check_stable_schemes({}, 64, [](const OptionList& options, int seed) {
    const Sample sample(seed, seed < 16 ? Ground::gentle : Ground::rough,
                        seed < 32 ? Cover::wet : Cover::patchy);
    const shoal::Method method = shoal_method(options);
    Real worst = 0;
    for (const LimitedEdge& limited : limited_edges(sample, method)) {
      const Edge& edge = limited.edge;
      if (edge.d == 0 || (!method.published && edge.alpha() < 1)) continue;
      worst =
          worse(worst, (edge.R(limited.antidiffusive_flux()) - edge.entropy_room()) / edge.entropy_scale());
    }
    return worst;
  });
}

/// A steep, smooth front in which the water spreads out: there the Galerkin scheme produces entropy.
Sample front(int seed) {
  Sample sample(seed, Ground::gentle, Cover::wet);
  testing::Random random(seed);
  const double steepness = random.between(3, 12), rise = random.between(-0.6, 0.6),
               spread = random.between(0, 1);
  for (int i = 0; i < sample.size(); ++i) {
    const double shape = std::tanh(steepness * (sample.mesh.x[i] - 0.5)), depth = 1 + rise * shape;
    sample.bed[i] = 0.03 * shape;
    sample.water[i] = {depth, {depth * spread * shape, 0}};
  }
  return sample;
}

/// Without the walls' terms, the water outside is the water inside, as the paper's corollary assumes.
BOOST_AUTO_TEST_CASE(total_entropy_grows_by_no_more_than_flows_in) {
  check_stable_schemes({{"steady", {"false", "true"}}}, 24, [](const OptionList& options, int seed) {
    const Sample sample =
        seed < 8 ? Sample(seed, Ground::gentle, Cover::wet) : front(seed < 12 ? seed : 4 * seed);
    Real least_alpha = 1;
    sample.for_each_edge(
        [&](int i, int j) { least_alpha = std::min(least_alpha, sample.edge(i, j).alpha()); });
    BOOST_TEST(least_alpha == 1);
    const std::vector<State> rates = rates_of(sample, options);
    Real production = 0;
    for (int i = 0; i < sample.size(); ++i) {
      const State& u = sample.water[i];
      production +=
          dot(entropy_variables(u, sample.bed[i]), sample.graph.mass[i] * rates[i] - sample.wall_terms(i));
      for (const Vector& normal : sample.graph.normals[i])
        production += dot(entropy_flux(u, sample.bed[i]), normal);
    }
    return production;
  });
}

BOOST_AUTO_TEST_SUITE_END()
