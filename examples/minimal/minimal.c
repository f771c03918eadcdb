/* A dam breaks in a dry channel. */
#include <shoal/shoal.h>
#include <stdio.h>
#include <stdlib.h>

static void check(int status) {
  if (status == SHOAL_OK) return;
  fprintf(stderr, "%s\n", shoal_last_error());
  exit(1);
}

int main(void) {
  enum { n = 401, dam = 200 };
  double x[n], depth[n];
  int64_t cells[2 * (n - 1)];
  for (int i = 0; i < n; ++i) x[i] = i, depth[i] = i < dam ? 1 : 0;
  for (int i = 0; i < n - 1; ++i) cells[2 * i] = i, cells[2 * i + 1] = i + 1;

  shoal_model* model = NULL;
  check(shoal_create(&model));
  check(shoal_set_mesh(model, n, x, NULL, n - 1, 2, cells));
  check(shoal_set_field(model, "depth", n, depth));
  check(shoal_advance_to(model, 25.0));
  check(shoal_get_field(model, "depth", n, depth));
  check(shoal_destroy(&model));
  printf("depth at the dam: %.3f m (exact: 4/9)\n", depth[dam]);
  return 0;
}
