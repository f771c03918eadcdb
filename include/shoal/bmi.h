/* Shoal as a component with the CSDMS Basic Model Interface, version 2.0, in libshoal_bmi.so.
 *
 * The struct has the layout of the specification's C binding. A host that has CSDMS's own bmi.h includes that
 * one first, and gets only register_bmi from here.
 */
#ifndef SHOAL_BMI_H
#define SHOAL_BMI_H

#ifdef __cplusplus
extern "C" {
#endif

#ifndef BMI_H
#define BMI_H

enum { BMI_SUCCESS = 0, BMI_FAILURE = 1 };

/* Room for any text that a function returns. */
enum {
  BMI_MAX_COMPONENT_NAME = 2048,
  BMI_MAX_VAR_NAME = 2048,
  BMI_MAX_TYPE_NAME = 2048,
  BMI_MAX_UNITS_NAME = 2048
};

typedef struct Bmi Bmi;
struct Bmi {
  void* data;

  int (*initialize)(Bmi*, const char* case_file);
  int (*update)(Bmi*);
  int (*update_until)(Bmi*, double seconds);
  int (*finalize)(Bmi*);

  int (*get_component_name)(Bmi*, char* name);
  int (*get_input_item_count)(Bmi*, int* n);
  int (*get_output_item_count)(Bmi*, int* n);
  int (*get_input_var_names)(Bmi*, char** names);
  int (*get_output_var_names)(Bmi*, char** names);

  int (*get_var_grid)(Bmi*, const char* variable, int* grid);
  int (*get_var_type)(Bmi*, const char* variable, char* type);
  int (*get_var_units)(Bmi*, const char* variable, char* units);
  int (*get_var_itemsize)(Bmi*, const char* variable, int* bytes);
  int (*get_var_nbytes)(Bmi*, const char* variable, int* bytes);
  int (*get_var_location)(Bmi*, const char* variable, char* location);

  int (*get_current_time)(Bmi*, double* seconds);
  int (*get_start_time)(Bmi*, double* seconds);
  int (*get_end_time)(Bmi*, double* seconds);
  int (*get_time_units)(Bmi*, char* units);
  int (*get_time_step)(Bmi*, double* seconds);

  int (*get_value)(Bmi*, const char* variable, void* values);
  int (*get_value_ptr)(Bmi*, const char* variable, void** values);
  int (*get_value_at_indices)(Bmi*, const char* variable, void* values, int* indices, int n);
  int (*set_value)(Bmi*, const char* variable, void* values);
  int (*set_value_at_indices)(Bmi*, const char* variable, int* indices, int n, void* values);

  int (*get_grid_rank)(Bmi*, int grid, int* rank);
  int (*get_grid_size)(Bmi*, int grid, int* n);
  int (*get_grid_type)(Bmi*, int grid, char* type);
  int (*get_grid_shape)(Bmi*, int grid, int* shape);
  int (*get_grid_spacing)(Bmi*, int grid, double* spacing);
  int (*get_grid_origin)(Bmi*, int grid, double* origin);
  int (*get_grid_x)(Bmi*, int grid, double* x);
  int (*get_grid_y)(Bmi*, int grid, double* y);
  int (*get_grid_z)(Bmi*, int grid, double* z);
  int (*get_grid_node_count)(Bmi*, int grid, int* n);
  int (*get_grid_edge_count)(Bmi*, int grid, int* n);
  int (*get_grid_face_count)(Bmi*, int grid, int* n);
  int (*get_grid_edge_nodes)(Bmi*, int grid, int* nodes);
  int (*get_grid_face_edges)(Bmi*, int grid, int* edges);
  int (*get_grid_face_nodes)(Bmi*, int grid, int* nodes);
  int (*get_grid_nodes_per_face)(Bmi*, int grid, int* counts);
};

#endif

/* Fills the caller's struct, which is then one instance, and returns it. NULL gives NULL. */
Bmi* register_bmi(Bmi* instance);

#ifdef __cplusplus
}
#endif
#endif
