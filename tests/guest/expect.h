/* For the hosts in C, which must print nothing unless they fail. */
#ifndef SHOAL_TESTS_EXPECT_H
#define SHOAL_TESTS_EXPECT_H

#include <stdio.h>
#include <stdlib.h>

static void expect(int holds, const char* condition, int line) {
  if (holds) return;
  fprintf(stderr, "line %d: %s does not hold\n", line, condition);
  _Exit(1);
}
#define EXPECT(condition) expect((condition) != 0, #condition, __LINE__)

/* Water of volume 3 on four nodes in a line. */
static const double line_x[4] = {0, 1, 2, 3}, line_depth[4] = {1.5, 1.5, 0.5, 0.5};
static const int64_t line_cells[6] = {0, 1, 1, 2, 2, 3};

#endif
