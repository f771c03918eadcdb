! The calls of shoal.h, as Fortran sees them. Part of shoal.f90.
interface
  integer(c_int) function c_version(major, minor, patch) bind(c, name='shoal_version')
    import
    integer(c_int), intent(inout) :: major, minor, patch
  end function
  integer(c_int) function c_create(model) bind(c, name='shoal_create')
    import
    type(c_ptr), intent(inout) :: model
  end function
  integer(c_int) function c_create_parallel(fortran_comm, model) bind(c, name='shoal_create_parallel')
    import
    integer(c_int), value :: fortran_comm
    type(c_ptr), intent(inout) :: model
  end function
  integer(c_int) function c_destroy(model) bind(c, name='shoal_destroy')
    import
    type(c_ptr), intent(inout) :: model
  end function
  integer(c_int) function c_set_option(model, key, value) bind(c, name='shoal_set_option')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: key(*), value(*)
  end function
  integer(c_int) function c_get_option(model, key, length, value) bind(c, name='shoal_get_option')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: key(*)
    integer(c_int64_t), value :: length
    character(kind=c_char), intent(inout) :: value(*)
  end function
  integer(c_int) function c_list_count(model, list, n) bind(c, name='shoal_list_count')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: list(*)
    integer(c_int64_t), intent(inout) :: n
  end function
  integer(c_int) function c_list_name(model, list, position, length, name) bind(c, name='shoal_list_name')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: list(*)
    integer(c_int64_t), value :: position, length
    character(kind=c_char), intent(inout) :: name(*)
  end function
  integer(c_int) function c_list_attribute(model, list, name, attribute, length, value) &
      bind(c, name='shoal_list_attribute')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: list(*), name(*), attribute(*)
    integer(c_int64_t), value :: length
    character(kind=c_char), intent(inout) :: value(*)
  end function
  integer(c_int) function c_set_mesh(model, n_nodes, x, y, n_cells, nodes_per_cell, cell_nodes) &
      bind(c, name='shoal_set_mesh')
    import
    type(c_ptr), value :: model, y
    integer(c_int64_t), value :: n_nodes, n_cells
    real(c_double), intent(in) :: x(*)
    integer(c_int), value :: nodes_per_cell
    integer(c_int64_t), intent(in) :: cell_nodes(*)
  end function
  integer(c_int) function c_set_mesh_part(model, n_nodes, ids, x, y, n_cells, nodes_per_cell, cell_nodes) &
      bind(c, name='shoal_set_mesh_part')
    import
    type(c_ptr), value :: model, y
    integer(c_int64_t), value :: n_nodes, n_cells
    integer(c_int64_t), intent(in) :: ids(*), cell_nodes(*)
    real(c_double), intent(in) :: x(*)
    integer(c_int), value :: nodes_per_cell
  end function
  integer(c_int) function c_read_mesh(model, path) bind(c, name='shoal_read_mesh')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: path(*)
  end function
  integer(c_int) function c_mesh_size(model, n_nodes, n_cells, nodes_per_cell) bind(c, name='shoal_mesh_size')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), intent(inout) :: n_nodes, n_cells
    integer(c_int), intent(inout) :: nodes_per_cell
  end function
  integer(c_int) function c_node_count(model, n_owned) bind(c, name='shoal_node_count')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), intent(inout) :: n_owned
  end function
  integer(c_int) function c_node_ids(model, n, ids) bind(c, name='shoal_node_ids')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(inout) :: ids(*)
  end function
  integer(c_int) function c_cell_count(model, n_owned) bind(c, name='shoal_cell_count')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), intent(inout) :: n_owned
  end function
  integer(c_int) function c_cell_nodes(model, n, cell_nodes) bind(c, name='shoal_cell_nodes')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(inout) :: cell_nodes(*)
  end function
  integer(c_int) function c_name_boundary(model, name, n, ids) bind(c, name='shoal_name_boundary')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(in) :: ids(*)
  end function
  integer(c_int) function c_boundary_node_count(model, name, n) bind(c, name='shoal_boundary_node_count')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), intent(inout) :: n
  end function
  integer(c_int) function c_boundary_node_ids(model, name, n, ids) bind(c, name='shoal_boundary_node_ids')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(inout) :: ids(*)
  end function
  integer(c_int) function c_set_boundary(model, name, kind, n_values, values) &
      bind(c, name='shoal_set_boundary')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), kind(*)
    integer(c_int), value :: n_values
    real(c_double), intent(in) :: values(*)
  end function
  integer(c_int) function c_set_boundary_series(model, name, kind, n_times, times, n_values, values) &
      bind(c, name='shoal_set_boundary_series')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), kind(*)
    integer(c_int64_t), value :: n_times, n_values
    real(c_double), intent(in) :: times(*), values(*)
  end function
  integer(c_int) function c_set_boundary_nodes(model, name, kind, n_ids, ids, n_values, values) &
      bind(c, name='shoal_set_boundary_nodes')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), kind(*)
    integer(c_int64_t), value :: n_ids, n_values
    integer(c_int64_t), intent(in) :: ids(*)
    real(c_double), intent(in) :: values(*)
  end function
  integer(c_int) function c_set_boundary_node_series(model, name, kind, n_times, times, n_ids, ids, n_values, &
                                                     values) bind(c, name='shoal_set_boundary_node_series')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), kind(*)
    integer(c_int64_t), value :: n_times, n_ids, n_values
    integer(c_int64_t), intent(in) :: ids(*)
    real(c_double), intent(in) :: times(*), values(*)
  end function
  integer(c_int) function c_ramp_boundary(model, name, shape, time, n_ids, ids, n_values, values) &
      bind(c, name='shoal_ramp_boundary')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), shape(*)
    real(c_double), value :: time
    integer(c_int64_t), value :: n_ids, n_values
    integer(c_int64_t), intent(in) :: ids(*)
    real(c_double), intent(in) :: values(*)
  end function
  integer(c_int) function c_set_tide(model, name, constituents, n_times, times, n_ids, ids, n_values, values) &
      bind(c, name='shoal_set_tide')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), constituents(*)
    integer(c_int64_t), value :: n_times, n_ids, n_values
    integer(c_int64_t), intent(in) :: ids(*)
    real(c_double), intent(in) :: times(*), values(*)
  end function
  integer(c_int) function c_set_tide_ramp(model, name, start, duration) bind(c, name='shoal_set_tide_ramp')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), value :: start, duration
  end function
  integer(c_int) function c_set_inverted_barometer(model, name, on, reference_pressure) &
      bind(c, name='shoal_set_inverted_barometer')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int), value :: on
    real(c_double), value :: reference_pressure
  end function
  integer(c_int) function c_set_source(model, name, x, y, radius, discharge) bind(c, name='shoal_set_source')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), value :: x, y, radius, discharge
  end function
  integer(c_int) function c_set_source_series(model, name, x, y, radius, n_times, times, discharges) &
      bind(c, name='shoal_set_source_series')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), value :: x, y, radius
    integer(c_int64_t), value :: n_times
    real(c_double), intent(in) :: times(*), discharges(*)
  end function
  integer(c_int) function c_get_boundary_flow(model, name, rate, volume) &
      bind(c, name='shoal_get_boundary_flow')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), intent(inout) :: rate, volume
  end function
  integer(c_int) function c_get_condition_flow(model, name, rate, volume) &
      bind(c, name='shoal_get_condition_flow')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), intent(inout) :: rate, volume
  end function
  integer(c_int) function c_get_source_flow(model, name, rate, volume) bind(c, name='shoal_get_source_flow')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), intent(inout) :: rate, volume
  end function
  integer(c_int) function c_name_points(model, name, n, x, y, radii) bind(c, name='shoal_name_points')
    import
    type(c_ptr), value :: model, y, radii
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(*)
  end function
  integer(c_int) function c_point_count(model, name, n) bind(c, name='shoal_point_count')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), intent(inout) :: n
  end function
  integer(c_int) function c_set_points(model, name, quantity, n, values) bind(c, name='shoal_set_points')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), quantity(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: values(*)
  end function
  integer(c_int) function c_get_points(model, name, quantity, n, values) bind(c, name='shoal_get_points')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*), quantity(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(inout) :: values(*)
  end function
  integer(c_int) function c_set_field(model, name, n, values) bind(c, name='shoal_set_field')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: values(*)
  end function
  integer(c_int) function c_get_field(model, name, n, values) bind(c, name='shoal_get_field')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(inout) :: values(*)
  end function
  integer(c_int) function c_get_scalar(model, name, value) bind(c, name='shoal_get_scalar')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), intent(inout) :: value
  end function
  integer(c_int) function c_set_time(model, time) bind(c, name='shoal_set_time')
    import
    type(c_ptr), value :: model
    real(c_double), value :: time
  end function
  integer(c_int) function c_step(model) bind(c, name='shoal_step')
    import
    type(c_ptr), value :: model
  end function
  integer(c_int) function c_advance_to(model, time) bind(c, name='shoal_advance_to')
    import
    type(c_ptr), value :: model
    real(c_double), value :: time
  end function
  integer(c_int) function c_advance_to_steady(model, tolerance, max_steps, residual) &
      bind(c, name='shoal_advance_to_steady')
    import
    type(c_ptr), value :: model
    real(c_double), value :: tolerance
    integer(c_int64_t), value :: max_steps
    real(c_double), intent(inout) :: residual
  end function
  integer(c_int) function c_set_progress(model, callback, context) bind(c, name='shoal_set_progress')
    import
    type(c_ptr), value :: model, context
    type(c_funptr), value :: callback
  end function
  integer(c_int) function c_view_nodes(model, n, ids, view) bind(c, name='shoal_view_nodes')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(in) :: ids(*)
    type(c_ptr), intent(inout) :: view
  end function
  integer(c_int) function c_view_points(model, n, x, y, view) bind(c, name='shoal_view_points')
    import
    type(c_ptr), value :: model, y
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(*)
    type(c_ptr), intent(inout) :: view
  end function
  integer(c_int) function c_view_grid(model, x0, y0, dx, dy, nx, ny, view) bind(c, name='shoal_view_grid')
    import
    type(c_ptr), value :: model
    real(c_double), value :: x0, y0, dx, dy
    integer(c_int64_t), value :: nx, ny
    type(c_ptr), intent(inout) :: view
  end function
  integer(c_int) function c_view_polygons(model, n, corner_counts, n_corners, x, y, view) &
      bind(c, name='shoal_view_polygons')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), value :: n, n_corners
    integer(c_int64_t), intent(in) :: corner_counts(*)
    real(c_double), intent(in) :: x(*), y(*)
    type(c_ptr), intent(inout) :: view
  end function
  integer(c_int) function c_view_coverage(view, n, fractions) bind(c, name='shoal_view_coverage')
    import
    type(c_ptr), value :: view
    integer(c_int64_t), value :: n
    real(c_double), intent(inout) :: fractions(*)
  end function
  integer(c_int) function c_view_get(view, field, n, values) bind(c, name='shoal_view_get')
    import
    type(c_ptr), value :: view
    character(kind=c_char), intent(in) :: field(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(inout) :: values(*)
  end function
  integer(c_int) function c_view_set(view, field, n, values) bind(c, name='shoal_view_set')
    import
    type(c_ptr), value :: view
    character(kind=c_char), intent(in) :: field(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: values(*)
  end function
  integer(c_int) function c_view_destroy(view) bind(c, name='shoal_view_destroy')
    import
    type(c_ptr), intent(inout) :: view
  end function
  integer(c_int) function c_snapshot_create(model, snapshot) bind(c, name='shoal_snapshot_create')
    import
    type(c_ptr), value :: model
    type(c_ptr), intent(inout) :: snapshot
  end function
  integer(c_int) function c_snapshot_restore(snapshot) bind(c, name='shoal_snapshot_restore')
    import
    type(c_ptr), value :: snapshot
  end function
  integer(c_int) function c_snapshot_destroy(snapshot) bind(c, name='shoal_snapshot_destroy')
    import
    type(c_ptr), intent(inout) :: snapshot
  end function
  integer(c_int) function c_save_checkpoint(model, path) bind(c, name='shoal_save_checkpoint')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: path(*)
  end function
  integer(c_int) function c_load_checkpoint(model, path) bind(c, name='shoal_load_checkpoint')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: path(*)
  end function
  integer(c_int) function c_output_fields(model, path, fields, resume, output) &
      bind(c, name='shoal_output_fields')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: path(*), fields(*)
    integer(c_int), value :: resume
    type(c_ptr), intent(inout) :: output
  end function
  integer(c_int) function c_output_gauges(model, path, fields, n, names, x, y, resume, output) &
      bind(c, name='shoal_output_gauges')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: path(*), fields(*)
    integer(c_int64_t), value :: n
    type(c_ptr), intent(in) :: names(*)
    real(c_double), intent(in) :: x(*)
    integer(c_int), value :: resume
    type(c_ptr), intent(inout) :: output
  end function
  integer(c_int) function c_output_budget(model, path, resume, output) bind(c, name='shoal_output_budget')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: path(*)
    integer(c_int), value :: resume
    type(c_ptr), intent(inout) :: output
  end function
  integer(c_int) function c_set_weir(model, name, n, x, y, n_crests, crests, coefficient) &
      bind(c, name='shoal_set_weir')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n, n_crests
    real(c_double), intent(in) :: x(*), crests(*)
    real(c_double), value :: coefficient
  end function
  integer(c_int) function c_set_weir_series(model, name, n, x, y, n_times, times, n_crests, crests, coefficient) &
      bind(c, name='shoal_set_weir_series')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n, n_times, n_crests
    real(c_double), intent(in) :: x(*), times(*), crests(*)
    real(c_double), value :: coefficient
  end function
  integer(c_int) function c_set_culvert(model, name, n, x, y, settings) &
      bind(c, name='shoal_set_culvert')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: name(*), settings(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(*)
  end function
  integer(c_int) function c_set_pump(model, name, n, x, y, settings) &
      bind(c, name='shoal_set_pump')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: name(*), settings(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(*)
  end function
  integer(c_int) function c_remove_structure(model, name) &
      bind(c, name='shoal_remove_structure')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
  end function
  integer(c_int) function c_get_structure_flow(model, name, rate, volume) &
      bind(c, name='shoal_get_structure_flow')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), intent(inout) :: rate, volume
  end function
  integer(c_int) function c_set_crests(model, n, from_ids, to_ids, levels) &
      bind(c, name='shoal_set_crests')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), value :: n
    integer(c_int64_t), intent(in) :: from_ids(*), to_ids(*)
    real(c_double), intent(in) :: levels(*)
  end function
  integer(c_int) function c_set_section(model, name, n, x, y) &
      bind(c, name='shoal_set_section')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(*)
  end function
  integer(c_int) function c_get_section_flow(model, name, rate, volume) &
      bind(c, name='shoal_get_section_flow')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: name(*)
    real(c_double), intent(inout) :: rate, volume
  end function
  integer(c_int) function c_set_line_source(model, name, n, x, y, n_times, times, n_discharges, discharges) &
      bind(c, name='shoal_set_line_source')
    import
    type(c_ptr), value :: model, y
    character(kind=c_char), intent(in) :: name(*)
    integer(c_int64_t), value :: n, n_times, n_discharges
    real(c_double), intent(in) :: x(*), times(*), discharges(*)
  end function
  integer(c_int) function c_output_flows(model, path, resume, output) &
      bind(c, name='shoal_output_flows')
    import
    type(c_ptr), value :: model
    character(kind=c_char), intent(in) :: path(*)
    integer(c_int), value :: resume
    type(c_ptr), intent(inout) :: output
  end function
  integer(c_int) function c_output_write(output) bind(c, name='shoal_output_write')
    import
    type(c_ptr), value :: output
  end function
  integer(c_int) function c_output_destroy(output) bind(c, name='shoal_output_destroy')
    import
    type(c_ptr), intent(inout) :: output
  end function
  integer(c_int) function c_repartition(model, n, weights) bind(c, name='shoal_repartition')
    import
    type(c_ptr), value :: model
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: weights(*)
  end function
  integer(c_int) function c_set_dmplex(model, dm) bind(c, name='shoal_set_dmplex')
    import
    type(c_ptr), value :: model, dm
  end function
  integer(c_int) function c_get_vec(model, fields, vec) bind(c, name='shoal_get_vec')
    import
    type(c_ptr), value :: model, vec
    character(kind=c_char), intent(in) :: fields(*)
  end function
  integer(c_int) function c_set_vec(model, fields, vec) bind(c, name='shoal_set_vec')
    import
    type(c_ptr), value :: model, vec
    character(kind=c_char), intent(in) :: fields(*)
  end function
  integer(c_int) function c_get_ts(model, ts) bind(c, name='shoal_get_ts')
    import
    type(c_ptr), value :: model
    type(c_ptr), intent(inout) :: ts
  end function
  type(c_ptr) function c_last_error() bind(c, name='shoal_last_error')
    import
  end function
  integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
    import
    type(c_ptr), value :: text
  end function
end interface
