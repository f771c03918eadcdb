! The calls for 32-bit integers, each by way of its 64-bit form. Part of shoal.f90.

! `status`, unless the call succeeded with a result that 32 bits cannot hold.
integer function narrowed(model, status, largest)
  class(shoal_model), intent(in) :: model
  integer, intent(in) :: status
  integer(i64), intent(in) :: largest
  integer(i64) :: unused(1)
  narrowed = status
  if (status == SHOAL_OK .and. largest > huge(1_i32)) narrowed = c_node_ids(model%handle, needs_64_bits, unused)
end function

integer function list_count_32(model, list, n) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: list
  integer(i32), intent(inout) :: n
  integer(i64) :: wide
  wide = 0
  status = list_count_64(model, list, wide)
  status = narrowed(model, status, wide)
  if (status == SHOAL_OK) n = int(wide, i32)
end function

integer function list_name_32(model, list, position, name) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: list
  integer(i32), intent(in) :: position
  character(*), intent(inout) :: name
  status = list_name_64(model, list, int(position, i64), name)
end function

integer function set_mesh_32(model, x, y, cells) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  integer(i32), intent(in) :: cells(:, :)
  status = set_mesh_64(model, x, y, int(cells, i64))
end function

integer function set_mesh_part_32(model, ids, x, y, cells) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(in) :: ids(:), cells(:, :)
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  status = set_mesh_part_64(model, int(ids, i64), x, y, int(cells, i64))
end function

integer function mesh_size_32(model, n_nodes, n_cells, nodes_per_cell) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(inout) :: n_nodes, n_cells
  integer, intent(inout) :: nodes_per_cell
  integer(i64) :: wide(2)
  wide = 0
  status = mesh_size_64(model, wide(1), wide(2), nodes_per_cell)
  status = narrowed(model, status, maxval(wide))
  if (status /= SHOAL_OK) return
  n_nodes = int(wide(1), i32)
  n_cells = int(wide(2), i32)
end function

integer function node_count_32(model, n_owned) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(inout) :: n_owned
  integer(i64) :: wide
  wide = 0
  status = node_count_64(model, wide)
  status = narrowed(model, status, wide)
  if (status == SHOAL_OK) n_owned = int(wide, i32)
end function

integer function node_ids_32(model, ids) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(inout) :: ids(:)
  integer(i64), allocatable :: wide(:)
  allocate (wide(size(ids)), source=0_i64)
  status = node_ids_64(model, wide)
  status = narrowed(model, status, maxval(wide))
  if (status == SHOAL_OK) ids = int(wide, i32)
end function

integer function cell_count_32(model, n_owned) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(inout) :: n_owned
  integer(i64) :: wide
  wide = 0
  status = cell_count_64(model, wide)
  status = narrowed(model, status, wide)
  if (status == SHOAL_OK) n_owned = int(wide, i32)
end function

integer function cell_nodes_32(model, cells) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(inout) :: cells(:, :)
  integer(i64), allocatable :: wide(:, :)
  allocate (wide(size(cells, 1), size(cells, 2)), source=0_i64)
  status = cell_nodes_64(model, wide)
  status = narrowed(model, status, maxval(wide))
  if (status == SHOAL_OK) cells = int(wide, i32)
end function

integer function name_boundary_32(model, name, ids) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i32), intent(in) :: ids(:)
  status = name_boundary_64(model, name, int(ids, i64))
end function

integer function boundary_node_count_32(model, name, n) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i32), intent(inout) :: n
  integer(i64) :: wide
  wide = 0
  status = boundary_node_count_64(model, name, wide)
  status = narrowed(model, status, wide)
  if (status == SHOAL_OK) n = int(wide, i32)
end function

integer function boundary_node_ids_32(model, name, ids) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i32), intent(inout) :: ids(:)
  integer(i64), allocatable :: wide(:)
  allocate (wide(size(ids)), source=0_i64)
  status = boundary_node_ids_64(model, name, wide)
  status = narrowed(model, status, maxval(wide))
  if (status == SHOAL_OK) ids = int(wide, i32)
end function

integer function boundary_nodes_32(model, name, kind, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  integer(i32), intent(in) :: ids(:)
  real(dp), intent(in) :: values(:, :)
  status = boundary_nodes_64(model, name, kind, int(ids, i64), values)
end function

recursive integer function advance_to_steady_32(model, tolerance, max_steps, residual) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: tolerance
  integer(i32), intent(in) :: max_steps
  real(dp), intent(inout) :: residual
  status = advance_to_steady_64(model, tolerance, int(max_steps, i64), residual)
end function

integer function view_nodes_32(model, ids, view) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(in) :: ids(:)
  type(shoal_view), intent(inout) :: view
  status = view_nodes_64(model, int(ids, i64), view)
end function

integer function view_grid_32(model, x0, y0, dx, dy, nx, ny, view) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: x0, y0, dx, dy
  integer(i32), intent(in) :: nx, ny
  type(shoal_view), intent(inout) :: view
  status = view_grid_64(model, x0, y0, dx, dy, int(nx, i64), int(ny, i64), view)
end function

integer function view_polygons_32(model, corner_counts, x, y, view) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(in) :: corner_counts(:)
  real(dp), intent(in) :: x(:), y(:)
  type(shoal_view), intent(inout) :: view
  status = view_polygons_64(model, int(corner_counts, i64), x, y, view)
end function
