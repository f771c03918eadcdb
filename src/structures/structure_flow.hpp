// Moves water through the structures after each Euler step of their nodes, and measures what passes them and
// the sections.
#pragma once

#include <variant>
#include <vector>

#include "forcing/exchange.hpp"
#include "structures/passages.hpp"
#include "structures/structure_settings.hpp"

namespace shoal {

/// Collective. Gives the sweeps the crests of the ground, after any change of them or of the bed.
void lay_crests(const Structures& structures, const Mesh& mesh, const Graph& graph, const RowArray& bed,
                Sweeper& sweeper);

/// Each passage takes a backward Euler step: it moves the volume that its law gives for the levels which that
/// volume leaves behind. So it never overshoots, however steep the law is near equal levels, and it needs no
/// shorter step. Passages that meet at a node share its area as they would share its flow, which needs no
/// order among them.
class StructureFlow : public Exchange {
 public:
  /// Collective. It holds until the structures, the bed or the graph change.
  StructureFlow(Structures& structures, const MeshSearch& search, const RowArray& bed, Sweeper& sweeper);

  const Passages& passages() const { return passages_; }

  void begin_step(Sweeper& sweeper, const Tick& tick) override;
  void act(Sweeper& sweeper, const Tick& tick) override;
  void act_after(Sweeper& sweeper, const Tick& tick) override;
  void finish_step() override;

 private:
  /// A node of any passage.
  struct Place {
    Point at;
    double bed, area, map_factor;
    int32_t row;  ///< -1 on the ranks that do not own it.
    Sweeper::Uptake uptake = {};
  };
  /// Its water, as the ranks trade it.
  struct Column {
    double depth, air_load;
    Vec2<double> velocity;
    double uptake, spare_depth;
  };
  struct Contact {
    std::size_t place;
    double sill;
    double weight = 1;  ///< Its share of the end's flow in this substep.
    double gained = 0;  ///< The volume in this step.
  };
  struct OwnEdge {
    int32_t row;
    Link link;
  };
  /// A passage with a node on this rank. The owner of its first node keeps its accounts.
  struct Active {
    const Passage* passage;
    std::array<std::vector<Contact>, 2> ends;
    std::vector<OwnEdge> edges = {};
    double map_factor = 1;  ///< The mean of its ends'.
    bool is_running = false;

    /// In this substep.
    std::array<double, 2> levels = {};
    int from = 0;
    double crest = 0, openness = 0;
    double at_start = 0;  ///< The discharge from the first end to the second when the substep began.
    double claim = 0;     ///< Its part in the demands of its nodes.
    double passed = 0;    ///< From the first end to the second, in this step.
  };
  /// How the levels at a passage's ends answer its discharge, and the most that the upper one can give.
  struct Response {
    double drawdown = 0, rise = 0, most = 1e300;
  };
  /// The terms of a tally on this rank.
  struct Meter {
    Tally* tally;
    std::vector<std::pair<Link, int>> edges = {};
    std::vector<std::pair<const double*, int>> volumes = {};
  };

  void find_places(const RowArray& bed);
  void list_active_passages();
  std::vector<OwnEdge> own_ends_of(int64_t one, int64_t other) const;
  void add_edge(Meter& meter, const EdgeIds& ids, int sign);
  void add_structure_meters();
  void add_section_meter(Section& section, const MeshSearch& search);
  bool keeps_accounts(const Active& active) const { return places_[active.ends[0][0].place].row >= 0; }

  template <class Item>
  void share(const StarForest& forest, std::vector<Item>& items) const;
  void gather_columns();
  void weigh(std::vector<Contact>& end) const;
  void find_levels(Active& active) const;
  void begin_substep(Active& active, double seconds);
  Response response_of(const Active& active, double seconds) const;
  double discharge_of(const Active& active, const Response& response) const;
  void open_edge(const Active& active);
  void move(Active& active, double volume, double share);
  void come_to_rest();

  Structures& structures_;
  const Mesh& mesh_;
  const Graph& graph_;
  Sweeper& sweeper_;
  Passages passages_;
  std::vector<std::variant<std::monostate, CulvertSettings, PumpSettings>> settings_;
  std::vector<std::vector<double>> crests_now_;

  std::vector<int64_t> ids_;
  std::vector<Place> places_;
  std::vector<std::size_t> own_places_, foreign_places_;
  std::vector<int32_t> rows_;
  StarForest column_forest_, demand_forest_;
  std::vector<Column> columns_;
  std::vector<double> demands_;             ///< The sum of the claims on each place, for flow in or out.
  std::vector<Conserved<double>> changes_;  ///< Of volume and momentum.

  std::vector<Active> active_;
  std::vector<Meter> meters_;
  int32_t period_ = 1;
};

}  // namespace shoal
