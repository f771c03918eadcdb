/* An ocean model with a coast nested in it. An earthquake lifts the bed of both; the ocean sends its level to
 * the coast's open boundary, and gives up the water that really went in. Run it with mpirun on any number of
 * ranks. Each keeps a copy of the small ocean, while the coast is distributed. */
#include <math.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "host.h"

/* The ocean's cells lie west of x = 0 and the coast's nodes east of it, `ratio` times as close. */
enum { nx = 40, ny = 4, ratio = 5, coast_nx = 41, coast_ny = ratio * ny + 1 };
static const double width = 500, ocean_depth = 50, gravity = 9.81;
static const double dt = 10, time_of_quake = 60, end_of_run = 1200;
static const char* const gates[ny] = {"gate 0", "gate 1", "gate 2",
                                      "gate 3"}; /* One for each row of cells. */

/* Linear long waves on a staggered grid. Discharges are on the west and south faces of a cell. */
static struct { double level[nx][ny], bed_lift[nx][ny], east[nx + 1][ny], north[nx][ny + 1]; } ocean;

static void step_ocean(void) {
  const double push = dt * gravity * ocean_depth / width;
  for (int i = 0; i < nx; ++i) {
    for (int j = 0; j < ny; ++j) {
      if (i > 0) ocean.east[i][j] -= push * (ocean.level[i][j] - ocean.level[i - 1][j]);
      if (j > 0) ocean.north[i][j] -= push * (ocean.level[i][j] - ocean.level[i][j - 1]);
    }
  }
  for (int i = 0; i < nx; ++i) {
    for (int j = 0; j < ny; ++j) {
      const double outflow =
          ocean.east[i + 1][j] - ocean.east[i][j] + ocean.north[i][j + 1] - ocean.north[i][j];
      ocean.level[i][j] -= dt / width * outflow;
    }
  }
}

/* Beyond the water that it started with. */
static double ocean_volume(void) {
  double volume = 0;
  for (int i = 0; i < nx; ++i) {
    for (int j = 0; j < ny; ++j) volume += (ocean.level[i][j] - ocean.bed_lift[i][j]) * width * width;
  }
  return volume;
}

static void gate_nodes(int row, int64_t ids[ratio + 1]) {
  for (int k = 0; k <= ratio; ++k) ids[k] = coast_nx * (ratio * row + k);
}

/* Adds a shape to the coast's bed. The depth is kept, so the water rides up with the ground. */
static void raise_bed(shoal_model* coast, double (*height)(double x, double y)) {
  int64_t n = 0;
  check(shoal_node_count(coast, &n));
  double *x = new_field(coast, "x"), *y = new_field(coast, "y"), *bed = new_field(coast, "bed");
  for (int k = 0; k < n; ++k) bed[k] += height(x[k], y[k]);
  check(shoal_set_field(coast, "bed", n, bed));
  free(x);
  free(y);
  free(bed);
}

static double beach(double x, double y) {
  return -ocean_depth + x * (0.014 + 1e-9 * (y - 1000) * (y - 1000));
}
static double uplift(double x, double y) { return 3 * exp(-pow(hypot(x + 4000, y - 500) / 3000, 2)); }

static void build_coast(shoal_model* coast) {
  set_rectangle(coast, coast_nx, coast_ny, width / ratio);
  raise_bed(coast, beach);
  static const double sea_level[coast_nx * coast_ny] = {0};
  int64_t n = 0, ids[ratio + 1];
  check(shoal_node_count(coast, &n));
  check(shoal_set_field(coast, "surface", n, sea_level));
  for (int j = 0; j < ny; ++j) {
    gate_nodes(j, ids);
    check(shoal_name_boundary(coast, gates[j], ratio + 1, ids));
  }
}

static void quake(shoal_model* coast) {
  raise_bed(coast, uplift);
  for (int i = 0; i < nx; ++i) {
    for (int j = 0; j < ny; ++j) {
      ocean.bed_lift[i][j] = uplift((i + 0.5 - nx) * width, (j + 0.5) * width);
      ocean.level[i][j] += ocean.bed_lift[i][j];
    }
  }
}

/* The level along the ocean's last column, linear between the centres of its rows. */
static double shore_level(double y) {
  const double place = fmin(fmax(y / width - 0.5, 0), ny - 1), *level = ocean.level[nx - 1];
  const int j = (int)fmin(place, ny - 2);
  return level[j] + (place - j) * (level[j + 1] - level[j]);
}

static void send_levels(shoal_model* coast) {
  const int n = world_rank() == 0 ? ratio + 1 : 0; /* Any rank may give any node. */
  for (int j = 0; j < ny; ++j) {
    int64_t ids[ratio + 1];
    double levels[ratio + 1];
    gate_nodes(j, ids);
    for (int k = 0; k <= ratio; ++k) levels[k] = shore_level((j + (double)k / ratio) * width);
    check(shoal_set_boundary_nodes(coast, gates[j], "surface", n, ids, n, levels));
  }
}

static void take_flows(shoal_model* coast, double entered[ny]) {
  for (int j = 0; j < ny; ++j) {
    double rate = 0, volume = 0;
    check(shoal_get_boundary_flow(coast, gates[j], &rate, &volume));
    ocean.east[nx][j] = (volume - entered[j]) / (dt * width);
    entered[j] = volume;
  }
}

static double coast_volume(shoal_model* coast) {
  double volume = 0;
  check(shoal_get_scalar(coast, "volume", &volume));
  return volume;
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  shoal_model* coast = NULL;
  check(shoal_create_parallel(MPI_Comm_c2f(MPI_COMM_WORLD), &coast));
  build_coast(coast);

  const double at_first = coast_volume(coast), shore_x = 3600, shore_y = 1000;
  double entered[ny] = {0}, largest_gain = 0, imbalance = 0, flood = 0;
  for (int step = 0; step * dt < end_of_run; ++step) {
    if (step * dt == time_of_quake) quake(coast);
    send_levels(coast);
    check(shoal_advance_to(coast, (step + 1) * dt));
    take_flows(coast, entered);
    step_ocean();

    const double gain = coast_volume(coast) - at_first;
    largest_gain = fmax(largest_gain, gain);
    imbalance = fmax(imbalance, fabs(gain + ocean_volume()) / at_first);
  }

  shoal_view* shore = NULL; /* 0.4 m above the sea. */
  check(shoal_view_points(coast, 1, &shore_x, &shore_y, &shore));
  check(shoal_view_get(shore, "max_depth", 1, &flood));
  if (world_rank() == 0) {
    printf("most water gained by the coast  %.3g m3\n", largest_gain);
    printf("deepest flood on the shore      %.2f m\n", flood);
    printf("largest relative imbalance      %.1e\n", imbalance);
  }
  require(flood > 0.1, "the wave did not reach the shore");
  require(imbalance < 1e-12, "the water balance does not close");
  check(shoal_destroy(&coast));
  MPI_Finalize();
  return 0;
}
