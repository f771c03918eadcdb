#include <cmath>
#include <optional>

#include "beach.hpp"
#include "helpers/files.hpp"
#include "helpers/refusal.hpp"

BOOST_AUTO_TEST_SUITE(communicators)
using namespace guest;
using testing::check_refused;
using testing::world_rank;
using testing::world_size;

/// A model on the ranks that are `in`. The host frees its communicator at once, as it may.
void create_on_some(bool in, std::optional<Beach>& beach) {
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, in ? 0 : MPI_UNDEFINED, -world_rank(), &comm);
  if (!in) return;
  beach.emplace(comm);
  MPI_Comm_free(&comm);
}

/// This comes first, so rank 0 has never called Shoal while the others start PETSc.
BOOST_AUTO_TEST_CASE(a_subset_of_ranks) {
  std::optional<Beach> beach;
  create_on_some(world_rank() > 0 || world_size() == 1, beach);
  if (beach) BOOST_TEST(beach->depth_at(1) == undisturbed(1));
  int ranks = 1;
  MPI_Allreduce(MPI_IN_PLACE, &ranks, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  BOOST_TEST(ranks == world_size());
}

BOOST_AUTO_TEST_CASE(two_models_on_overlapping_communicators) {
  std::optional<Beach> low, high;
  create_on_some(world_rank() <= world_size() / 2, low);
  create_on_some(world_rank() >= world_size() / 2, high);
  const Beach alone(MPI_COMM_SELF);
  for (const double time : {0.25, 0.5, 1.0}) {
    const std::vector<double> expected = alone.depth_at(time);
    if (low) BOOST_TEST(low->depth_at(time) == expected);
    if (high) BOOST_TEST(high->depth_at(time) == expected);
    if (time == 0.5) low.reset();
  }
}

BOOST_AUTO_TEST_CASE(ranks_with_no_cells) {
  const Beach one_cell(MPI_COMM_WORLD, 1);
  BOOST_TEST(one_cell.depth_at(1) == undisturbed(1, 1));
}

BOOST_AUTO_TEST_CASE(the_hosts_messages_are_left_alone) {
  int received = -1;
  const int rank = world_rank();
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &request);
  Beach(MPI_COMM_WORLD).depth_at(1);
  MPI_Send(&rank, 1, MPI_INT, (rank + 1) % world_size(), 0, MPI_COMM_WORLD);
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  BOOST_TEST((received + 1) % world_size() == rank);
}

BOOST_AUTO_TEST_CASE(a_rank_outside_the_communicator_gets_an_error) {
  shoal_model* model = nullptr;
  BOOST_TEST(shoal_create_parallel(MPI_Comm_c2f(MPI_COMM_NULL), &model) == SHOAL_ERROR_ARGUMENT);
  BOOST_TEST(!model);
}

BOOST_AUTO_TEST_CASE(a_number_that_is_no_communicator_gets_an_error) {
  MPI_Comm freed = MPI_COMM_NULL;
  MPI_Comm_dup(MPI_COMM_WORLD, &freed);
  const int stale = MPI_Comm_c2f(freed);
  MPI_Comm_free(&freed);
  shoal_model* model = nullptr;
  for (const int number : {stale, 12345, -7})
    BOOST_TEST(shoal_create_parallel(number, &model) == SHOAL_ERROR_ARGUMENT);
  MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
  MPI_Comm_get_errhandler(MPI_COMM_WORLD, &handler);
  BOOST_TEST((handler == MPI_ERRORS_ARE_FATAL));
  MPI_Errhandler_free(&handler);
}

BOOST_AUTO_TEST_CASE(an_error_on_one_rank_is_returned_by_all_and_changes_nothing) {
  const Beach beach(MPI_COMM_WORLD);
  shoal_model* const model = beach.model;
  const int64_t n = beach.n_owned, edge[] = {0, 1};
  BOOST_REQUIRE(shoal_name_boundary(model, "end", 2, edge) == SHOAL_OK);
  for (int culprit = 0; culprit < world_size(); ++culprit) {
    const bool here = world_rank() == culprit;
    const std::vector<double> ones(n, 1), negative(n, -1), not_numbers(n, NAN);
    const int64_t id = here ? 777 : 0;
    shoal_view* view = nullptr;
    check_refused(shoal_set_field(model, "depth", n, (here ? negative : ones).data()), SHOAL_ERROR_ARGUMENT,
                  {"depth"});
    check_refused(shoal_set_field(model, "rain", n, (here ? not_numbers : ones).data()), SHOAL_ERROR_ARGUMENT,
                  {"rain"});
    check_refused(shoal_set_field(model, "depth", n - here, ones.data()), SHOAL_ERROR_ARGUMENT, {"length"});
    check_refused(shoal_set_field(model, "depth", n, here ? nullptr : ones.data()), SHOAL_ERROR_ARGUMENT,
                  {"NULL"});
    check_refused(shoal_set_field(model, here ? "dpeth" : "depth", n, ones.data()), SHOAL_ERROR_NAME,
                  {"dpeth"});
    check_refused(shoal_set_option(model, "gravity", here ? "heavy" : "1"), SHOAL_ERROR_ARGUMENT,
                  {"shoal_set_option"});
    check_refused(shoal_name_boundary(model, "west", 1, &id), SHOAL_ERROR_ARGUMENT, {"777"});
    check_refused(shoal_view_nodes(model, 1, &id, &view), SHOAL_ERROR_ARGUMENT, {"777"});
    check_refused(shoal_advance_to(model, here ? NAN : 1.0), SHOAL_ERROR_ARGUMENT, {"time"});
    check_refused(shoal_set_boundary(model, "end", "normal_depth", 1, (here ? negative : ones).data()),
                  SHOAL_ERROR_ARGUMENT, {"slope"});
    if (world_size() == 1) continue;
    check_refused(shoal_set_boundary(model, "end", here ? "wall" : "outflow", 0, nullptr),
                  SHOAL_ERROR_ARGUMENT, {"ranks differ"});
    check_refused(shoal_advance_to(model, here ? 2.0 : 1.0), SHOAL_ERROR_ARGUMENT, {"time"});
    check_refused(here ? shoal_step(model) : shoal_advance_to(model, 1), SHOAL_ERROR_ARGUMENT, {"call"});
  }
  BOOST_TEST(beach.depth_at(1) == undisturbed(1));
}

BOOST_AUTO_TEST_SUITE_END()
