#include "host.h"

#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int world_rank(void) {
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

void require(int holds, const char* message) {
  if (holds) return;
  if (world_rank() == 0) fprintf(stderr, "%s\n", message);
  MPI_Finalize();
  exit(1);
}

void check(int status) { require(status == SHOAL_OK, shoal_last_error()); }

void* allocate(int64_t n, int64_t item_size) {
  void* items = calloc(n + 1, item_size);
  if (!items) MPI_Abort(MPI_COMM_WORLD, 1);
  return items;
}

void set_rectangle(shoal_model* model, int nx, int ny, double spacing) {
  double* x = allocate(nx * ny, sizeof *x);
  double* y = allocate(nx * ny, sizeof *y);
  int64_t* cells = allocate(6 * nx * ny, sizeof *cells);
  int64_t n_cells = 0;
  for (int j = 0; j < ny; ++j) {
    for (int i = 0; i < nx; ++i) {
      const int64_t id = i + nx * j, triangles[6] = {id, id + 1, id + nx + 1, id, id + nx + 1, id + nx};
      x[id] = i * spacing;
      y[id] = j * spacing;
      if (i == nx - 1 || j == ny - 1) continue;
      memcpy(cells + 3 * n_cells, triangles, sizeof triangles);
      n_cells += 2;
    }
  }
  check(shoal_set_mesh(model, nx * ny, x, y, n_cells, 3, cells));
  free(x);
  free(y);
  free(cells);
}

double* new_field(shoal_model* model, const char* name) {
  int64_t n = 0;
  check(shoal_node_count(model, &n));
  double* values = allocate(n, sizeof *values);
  check(shoal_get_field(model, name, n, values));
  return values;
}
