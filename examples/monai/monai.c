/* The Monai valley tsunami tank (CRIEPI; Matsuyama and Tanaka 2001), on every second point of its bed.
 *
 *   mpirun -n 2 monai_c <folder of the data>
 *
 * prints the surface at gauges 5, 7 and 9 as CSV. */
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

#include "host.h"

enum { columns = 393, rows = 244, nx = (columns + 1) / 2, ny = (rows + 1) / 2, n_times = 451 };
static const double spacing = 2 * 0.014, still_water = 0;

/* The first n numbers of a file, after its header. */
static double* read_numbers(const char* folder, const char* name, int header_lines, int n) {
  char path[4096], message[sizeof path + 64];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  snprintf(message, sizeof message, "cannot read %d numbers from %s", n, path);
  FILE* file = fopen(path, "r");
  require(file != NULL, message);
  for (int line = 0; line < header_lines; ++line) require(fscanf(file, " %*[^\n]") != EOF, message);
  double* numbers = allocate(n, sizeof *numbers);
  for (int k = 0; k < n; ++k) require(fscanf(file, "%lf", &numbers[k]) == 1, message);
  fclose(file);
  return numbers;
}

static void fill_tank(shoal_model* model, const char* folder) {
  /* Whatever its header says, the raster holds points from (0, 0). Its first row is the northern one. */
  double* raster = read_numbers(folder, "Benchmark_2_Bathymetry.asc", 6, columns * rows);
  static int64_t ids[nx * ny];
  static double bed[nx * ny], surface[nx * ny], manning[nx * ny];
  int64_t n = 0;
  set_rectangle(model, nx, ny, spacing);
  check(shoal_node_count(model, &n));
  check(shoal_node_ids(model, n, ids));
  for (int k = 0; k < n; ++k) {
    bed[k] = raster[2 * (ids[k] % nx) + columns * (rows - 1 - 2 * (ids[k] / nx))];
    surface[k] = still_water;
    manning[k] = 0.0025;
  }
  check(shoal_set_field(model, "bed", n, bed));
  check(shoal_set_field(model, "surface", n, surface));
  check(shoal_set_field(model, "manning", n, manning));
  free(raster);
}

/* Returns the time at which the wave maker stops. */
static double send_wave(shoal_model* model, const char* folder) {
  double* table = read_numbers(folder, "Benchmark_2_input.txt", 1, 2 * n_times);
  double times[n_times], values[2 * n_times];
  int64_t west[ny];
  for (int k = 0; k < n_times; ++k) {
    times[k] = table[2 * k];
    values[2 * k] = table[2 * k + 1];
    values[2 * k + 1] = still_water;
  }
  for (int j = 0; j < ny; ++j) west[j] = nx * j;
  check(shoal_name_boundary(model, "west", ny, west));
  check(shoal_set_boundary_series(model, "west", "wave", n_times, times, 2 * n_times, values));
  free(table);
  return times[n_times - 1];
}

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  require(argc == 2, "usage: monai_c <folder of the Monai data>");
  shoal_model* model = NULL;
  check(shoal_create_parallel(MPI_Comm_c2f(MPI_COMM_WORLD), &model));
  fill_tank(model, argv[1]);
  const double end_of_wave = send_wave(model, argv[1]);

  const double x[3] = {4.521, 4.521, 4.521}, y[3] = {1.196, 1.696, 2.196},
               calm[2] = {still_water, still_water};
  shoal_view* gauges = NULL;
  check(shoal_view_points(model, 3, x, y, &gauges));
  if (world_rank() == 0) puts("time,gauge_5,gauge_7,gauge_9");
  for (int record = 0; record <= 500; ++record) {
    const double time = record / 20.0;
    double surface[3];
    if (time > end_of_wave) check(shoal_set_boundary(model, "west", "wave", 2, calm));
    check(shoal_advance_to(model, time));
    check(shoal_view_get(gauges, "surface", 3, surface));
    if (world_rank() == 0) printf("%.2f,%.6f,%.6f,%.6f\n", time, surface[0], surface[1], surface[2]);
  }
  check(shoal_destroy(&model));
  MPI_Finalize();
  return 0;
}
