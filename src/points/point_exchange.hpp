// Moves the water of all sets of points, in each Euler step of their rows.
#pragma once

#include <vector>

#include "forcing/exchange.hpp"
#include "points/point_set.hpp"
#include "support/exact_sum.hpp"

namespace shoal {

/// A point's flow follows from the level at its outlet, and is spread like that of a point source. Members
/// are collective.
class PointExchange : public Exchange {
 public:
  PointExchange(const Mesh& mesh, const Graph& graph, const NodalData& data)
      : mesh_(mesh), graph_(graph), data_(data) {}

  /// After a change of the bed or of the sets.
  void follow_bed();
  /// Each of this rank's points, in its order.
  std::vector<double> read(const PointSet& set, const PointQuantity& quantity, const Sweeper& sweeper,
                           double last_step) const;

  void limit_substeps(const Sweeper& sweeper, double time, std::vector<SubstepLimit>& limits) override;
  void begin_step(Sweeper& sweeper, const Tick& tick) override;
  void act(Sweeper& sweeper, const Tick& tick) override;
  void finish_step() override;

  std::vector<PointSet> sets;
  Tally inflow;

 private:
  /// What the rank of a point's outlet tells the others.
  struct Outlet {
    double depth = 0, bed = 0;
    double giving = 0, taking = 0;  ///< Its rise for a unit of volume at each of the openings that reach it.
  };
  /// A point that moves water in this step, and has rows here or spans ranks.
  struct Active {
    ExchangePoint* point;
    std::size_t first_share;  ///< In moved_.
    Outlet outlet{};
    int32_t period = 1;
    double head = 0;
  };

  void list_active();
  /// Gives all ranks that hold a chosen point the numbers that `find` puts in on the rank of its outlet.
  template <class Chosen, class Find>
  void tell_outlets(Chosen is_chosen, Find find);
  void find_crowding();
  double planned_volume(const Active& active, double length, double gravity) const;
  void spread(const Active& active, double volume, double share, Sweeper& sweeper);
  void make_up_shortfall(const Active& active);

  const Mesh& mesh_;
  const Graph& graph_;
  const NodalData& data_;
  Sweeper* sweeper_ = nullptr;
  double step_ = 0;
  std::vector<Active> active_;
  std::vector<double> moved_;                    ///< In this attempt, at each share of each active point.
  std::vector<std::array<double, 2>> crowding_;  ///< For each row; 0 between uses.
};

}  // namespace shoal
