/* Hosts that start MPI and PETSc themselves, or leave it to Shoal. The argument names one. */
#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <petscvec.h>
#include <pthread.h>
#include <shoal/shoal.h>
#include <signal.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "expect.h"

/* What a guest must leave as it found it. */
typedef struct {
  void (*handlers[NSIG])(int);
  int blocked[NSIG], rounding, traps, flags;
  locale_t locale;
  char environment[1 << 18];
} Process;

static void observe(Process* process) {
  memset(process, 0, sizeof *process);
  sigset_t mask;
  pthread_sigmask(SIG_SETMASK, NULL, &mask);
  for (int number = 1; number < NSIG; ++number) {
    struct sigaction action;
    if (sigaction(number, NULL, &action) == 0) process->handlers[number] = action.sa_handler;
    process->blocked[number] = sigismember(&mask, number);
  }
  process->rounding = fegetround();
  process->traps = fegetexcept();
  process->flags = fetestexcept(FE_ALL_EXCEPT);
  process->locale = uselocale(NULL);
  size_t used = 0;
  for (char** entry = environ; *entry; ++entry) {
    used += snprintf(process->environment + used, sizeof process->environment - used, "\n%s\n", *entry);
    EXPECT(used < sizeof process->environment);
  }
}

static void expect_same(const Process* before, const Process* after) {
  for (int number = 1; number < NSIG; ++number) {
    EXPECT(before->handlers[number] == after->handlers[number]);
    EXPECT(before->blocked[number] == after->blocked[number]);
  }
  EXPECT(before->rounding == after->rounding && before->traps == after->traps);
  EXPECT(before->flags == after->flags && before->locale == after->locale);
  for (char** entry = environ; *entry; ++entry)
    expect(strstr(before->environment, *entry) != NULL, *entry, __LINE__);
  EXPECT(strlen(before->environment) == strlen(after->environment));
}

static void on_signal(int number) { (void)number; }

/* Returns a live model that has run, and has refused two calls. It is serial for MPI_COMM_NULL. */
static shoal_model* flood(MPI_Comm comm) {
  static Process before, after;
  signal(SIGINT, on_signal);
  signal(SIGPIPE, on_signal);
  feclearexcept(FE_ALL_EXCEPT);
  fesetround(FE_UPWARD);
  feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
  observe(&before);

  shoal_model* model = NULL;
  int64_t n = 0, ids[4];
  double depth[4], volume = 0;
  EXPECT((comm == MPI_COMM_NULL ? shoal_create(&model) : shoal_create_parallel(MPI_Comm_c2f(comm), &model)) ==
         0);
  EXPECT(shoal_read_mesh(model, "missing.msh") == SHOAL_ERROR_FILE);
  EXPECT(shoal_set_mesh(model, 4, line_x, NULL, 3, 2, line_cells) == SHOAL_OK);
  EXPECT(shoal_load_checkpoint(model, "petscrc") == SHOAL_ERROR_FILE);
  EXPECT(shoal_node_count(model, &n) == SHOAL_OK && shoal_node_ids(model, n, ids) == SHOAL_OK);
  for (int k = 0; k < n; ++k) depth[k] = line_depth[ids[k]];
  EXPECT(shoal_set_field(model, "depth", n, depth) == SHOAL_OK);
  EXPECT(shoal_advance_to(model, 1.0) == SHOAL_OK);
  EXPECT(shoal_get_scalar(model, "volume", &volume) == SHOAL_OK);

  observe(&after);
  fesetenv(FE_DFL_ENV);
  expect_same(&before, &after);
  EXPECT(fabs(volume - 3) < 1e-12);
  return model;
}

static void destroy(shoal_model* model) { EXPECT(shoal_destroy(&model) == SHOAL_OK); }

static shoal_model* survivor;
static void destroy_survivor(void) { destroy(survivor); }

/* The handler is registered first, so it runs after Shoal has ended MPI. */
static void no_mpi(void) {
  atexit(destroy_survivor);
  destroy(flood(MPI_COMM_NULL));
  survivor = flood(MPI_COMM_NULL);
}

static int finalizations;
int MPI_Finalize(void) {
  ++finalizations;
  return PMPI_Finalize();
}
static void report_finalizations(void) { _Exit(finalizations); }

/* The child leaves by exit, and so runs the handlers that it inherits. */
static void forked_child(void) {
  atexit(report_finalizations);
  shoal_model* model = flood(MPI_COMM_NULL);
  const pid_t child = fork();
  if (child == 0) exit(0);
  int status = -1;
  EXPECT(waitpid(child, &status, 0) == child && status == 0);
  destroy(model);
  finalizations = -1; /* The parent must end MPI once. */
}

static void* start_on_worker(void* unused) {
  survivor = flood(MPI_COMM_NULL);
  return unused;
}

static void worker_thread(void) {
  pthread_t worker;
  EXPECT(pthread_create(&worker, NULL, start_on_worker, NULL) == 0 && pthread_join(worker, NULL) == 0);
  EXPECT(shoal_advance_to(survivor, 2.0) == SHOAL_OK);
  destroy(survivor);
}

static void expect_fatal_errors(MPI_Comm comm) {
  MPI_Errhandler handler;
  MPI_Comm_get_errhandler(comm, &handler);
  EXPECT(handler == MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&handler);
}

static void own_mpi(void) {
  int rank = 0, one = 1, sum = 0;
  MPI_Init(NULL, NULL);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 1) destroy(flood(MPI_COMM_NULL)); /* Starts PETSc while the other rank is elsewhere. */
  MPI_Barrier(MPI_COMM_WORLD);
  shoal_model *first = flood(MPI_COMM_WORLD), *second = flood(MPI_COMM_WORLD);
  destroy(first);
  EXPECT(shoal_advance_to(second, 2.0) == SHOAL_OK);
  expect_fatal_errors(MPI_COMM_WORLD);
  expect_fatal_errors(MPI_COMM_SELF);
  MPI_Allreduce(&one, &sum, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  EXPECT(sum == 2);
  EXPECT(MPI_Finalize() == MPI_SUCCESS);

  EXPECT(shoal_step(second) == SHOAL_ERROR_ORDER);
  destroy(second);
  first = NULL;
  EXPECT(shoal_create(&first) == SHOAL_ERROR_ORDER && !first);
}

/* With options that are meant for the host's own solvers and meshes. */
static void start_petsc(void) {
  static char *words[] = {"host", "-skip_petscrc", NULL}, **argv = words;
  static int argc = 2;
  setenv("PETSC_OPTIONS", "-options_left 0 -ts_type euler -ts_monitor -ts_max_steps 1 -dm_view", 1);
  EXPECT(PetscInitialize(&argc, &argv, NULL, NULL) == 0);
}

static void use_petsc(void) {
  Vec vector;
  PetscScalar sum = 0;
  PetscInt steps = 0;
  EXPECT(VecCreateMPI(PETSC_COMM_WORLD, 5, PETSC_DETERMINE, &vector) == 0);
  EXPECT(VecSet(vector, 1) == 0 && VecSum(vector, &sum) == 0 && VecDestroy(&vector) == 0);
  EXPECT(sum == 10);
  EXPECT(PetscOptionsGetInt(NULL, NULL, "-ts_max_steps", &steps, NULL) == 0 && steps == 1);
}

static void own_petsc(void) {
  start_petsc();
  shoal_model* model = flood(PETSC_COMM_WORLD);
  use_petsc();
  EXPECT(shoal_advance_to(model, 2.0) == SHOAL_OK);
  destroy(model);
  use_petsc();
  EXPECT(PetscFinalize() == 0);
}

/* Counts the datatypes that anyone has committed and not freed, by an attribute on each. */
static int type_key = MPI_KEYVAL_INVALID, live_types, committed_types;
static int forget_type(MPI_Datatype type, int key, void* value, void* extra) {
  (void)type, (void)key, (void)value, (void)extra;
  --live_types;
  return MPI_SUCCESS;
}
int MPI_Type_commit(MPI_Datatype* type) {
  if (type_key != MPI_KEYVAL_INVALID) {
    ++live_types, ++committed_types;
    MPI_Type_set_attr(*type, type_key, NULL);
  }
  return PMPI_Type_commit(type);
}

static void types_are_freed(void) {
  MPI_Init(NULL, NULL);
  start_petsc();
  MPI_Type_create_keyval(MPI_TYPE_NULL_COPY_FN, forget_type, &type_key, NULL);
  destroy(flood(MPI_COMM_WORLD));
  EXPECT(PetscFinalize() == 0);
  EXPECT(committed_types > 0 && live_types == 0);
  EXPECT(MPI_Finalize() == MPI_SUCCESS);
}

static void petsc_ends_first(void) {
  MPI_Init(NULL, NULL);
  start_petsc();
  shoal_model* model = flood(MPI_COMM_WORLD);
  EXPECT(PetscFinalize() == 0);
  EXPECT(shoal_step(model) == SHOAL_ERROR_ORDER);
  shoal_model* later = flood(MPI_COMM_WORLD);
  destroy(model);
  destroy(later);
  EXPECT(MPI_Finalize() == MPI_SUCCESS);
}

int main(int argc, char** argv) {
  const struct {
    const char* name;
    void (*run)(void);
  } hosts[] = {{"no_mpi", no_mpi},
               {"forked_child", forked_child},
               {"worker_thread", worker_thread},
               {"own_mpi", own_mpi},
               {"own_petsc", own_petsc},
               {"types_are_freed", types_are_freed},
               {"petsc_ends_first", petsc_ends_first}};
  for (size_t k = 0; argc == 2 && k < sizeof hosts / sizeof *hosts; ++k) {
    if (strcmp(argv[1], hosts[k].name) != 0) continue;
    hosts[k].run();
    return 0;
  }
  return 2;
}
