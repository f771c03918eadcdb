/* What the parallel C examples share. */
#ifndef SHOAL_EXAMPLES_HOST_H
#define SHOAL_EXAMPLES_HOST_H

#include <shoal/shoal.h>

int world_rank(void);

/* End the program with a message, unless all is well. Every rank must pass the same verdict. */
void require(int holds, const char* message);
void check(int status);

/* Zeroed memory for n items; never NULL. */
void* allocate(int64_t n, int64_t item_size);

/* Triangles on nx by ny nodes from the origin. Node (i, j) has the id i + nx * j. */
void set_rectangle(shoal_model* model, int nx, int ny, double spacing);

/* A field on this rank's nodes, to be freed by the caller. */
double* new_field(shoal_model* model, const char* name);

#endif
