/* A host that links neither Shoal nor MPI, and loads and unloads the library given as its argument. */
#include <dlfcn.h>
#include <shoal/shoal.h>

#include "expect.h"

#define CALL(name, ...) ((__typeof__(&(name)))dlsym(library, #name))(__VA_ARGS__)

int main(int argc, char** argv) {
  EXPECT(argc == 2);
  for (int round = 0; round < 3; ++round) {
    void* library = dlopen(argv[1], RTLD_NOW | RTLD_LOCAL);
    EXPECT(library);
    shoal_model* model = NULL;
    double volume = 0;
    EXPECT(CALL(shoal_create, &model) == SHOAL_OK);
    EXPECT(CALL(shoal_set_mesh, model, 4, line_x, NULL, 3, 2, line_cells) == SHOAL_OK);
    EXPECT(CALL(shoal_set_field, model, "depth", 4, line_depth) == SHOAL_OK);
    EXPECT(CALL(shoal_advance_to, model, 1.0) == SHOAL_OK);
    EXPECT(CALL(shoal_get_scalar, model, "volume", &volume) == SHOAL_OK);
    EXPECT(volume > 3 - 1e-12 && volume < 3 + 1e-12);
    if (round < 2) EXPECT(CALL(shoal_destroy, &model) == SHOAL_OK); /* The last model is left behind. */
    EXPECT(dlclose(library) == 0);
  }
  return 0;
}
