! The mesh and its boundaries. Part of shoal.f90.

! cells(:, k) holds the nodes of cell k. In 1D leave y out: set_mesh(x, cells=cells).
integer function set_mesh_64(model, x, y, cells) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  integer(i64), intent(in) :: cells(:, :)
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_mesh(model%handle, n, x, c_y, size(cells, 2, i64), size(cells, 1, c_int), c_corner(cells))
end function

integer function set_mesh_part_64(model, ids, x, y, cells) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(in) :: ids(:), cells(:, :)
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_mesh_part(model%handle, common_length(n, size(ids, kind=i64)), ids - 1, x, c_y, &
                           size(cells, 2, i64), size(cells, 1, c_int), c_corner(cells))
end function

integer function read_mesh(model, path) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path
  status = c_read_mesh(model%handle, c_text(path))
end function

integer function repartition(model, weights) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: weights(:)
  status = c_repartition(model%handle, size(weights, kind=i64), weights)
end function

integer function mesh_size_64(model, n_nodes, n_cells, nodes_per_cell) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(inout) :: n_nodes, n_cells
  integer, intent(inout) :: nodes_per_cell
  integer(c_int) :: corners
  corners = 0
  status = c_mesh_size(model%handle, n_nodes, n_cells, corners)
  if (status == SHOAL_OK) nodes_per_cell = corners
end function

integer function node_count_64(model, n_owned) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(inout) :: n_owned
  status = c_node_count(model%handle, n_owned)
end function

integer function node_ids_64(model, ids) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(inout) :: ids(:)
  status = c_node_ids(model%handle, size(ids, kind=i64), ids)
  if (status == SHOAL_OK) ids = ids + 1
end function

integer function cell_count_64(model, n_owned) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(inout) :: n_owned
  status = c_cell_count(model%handle, n_owned)
end function

! cells(nodes_per_cell, n_owned), padded with 0.
integer function cell_nodes_64(model, cells) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(inout) :: cells(:, :)
  integer(i64) :: n_owned
  n_owned = 0
  status = c_cell_count(model%handle, n_owned)
  if (status /= SHOAL_OK) return
  status = c_cell_nodes(model%handle, merge(size(cells, kind=i64), sizes_differ, size(cells, 2, i64) == n_owned), cells)
  if (status == SHOAL_OK) cells = cells + 1
end function

integer function name_boundary_64(model, name, ids) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i64), intent(in) :: ids(:)
  status = c_name_boundary(model%handle, c_text(name), size(ids, kind=i64), ids - 1)
end function

integer function boundary_node_count_64(model, name, n) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i64), intent(inout) :: n
  status = c_boundary_node_count(model%handle, c_text(name), n)
end function

integer function boundary_node_ids_64(model, name, ids) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i64), intent(inout) :: ids(:)
  status = c_boundary_node_ids(model%handle, c_text(name), size(ids, kind=i64), ids)
  if (status == SHOAL_OK) ids = ids + 1
end function

integer function set_boundary(model, name, kind, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  real(dp), intent(in), optional :: values(:)
  if (present(values)) then
    status = c_set_boundary(model%handle, c_text(name), c_text(kind), size(values, kind=c_int), values)
  else
    status = c_set_boundary(model%handle, c_text(name), c_text(kind), 0_c_int, [0.0_dp])
  end if
end function

! values(:, k) holds at times(k).
integer function boundary_series(model, name, kind, times, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  real(dp), intent(in) :: times(:), values(:, :)
  status = c_set_boundary_series(model%handle, c_text(name), c_text(kind), &
                                 common_length(size(times, kind=i64), size(values, 2, i64)), times, &
                                 size(values, kind=i64), values)
end function

! For the kinds that have one value.
integer function boundary_series_1d(model, name, kind, times, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  real(dp), intent(in) :: times(:), values(:)
  status = boundary_series(model, name, kind, times, spread(values, 1, 1))
end function

! values(:, k) holds at node ids(k).
integer function boundary_nodes_64(model, name, kind, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  integer(i64), intent(in) :: ids(:)
  real(dp), intent(in) :: values(:, :)
  status = c_set_boundary_nodes(model%handle, c_text(name), c_text(kind), &
                                common_length(size(ids, kind=i64), size(values, 2, i64)), ids - 1, &
                                size(values, kind=i64), values)
end function

integer function get_boundary_flow(model, name, rate, volume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: rate, volume
  status = c_get_boundary_flow(model%handle, c_text(name), rate, volume)
end function

integer function get_condition_flow(model, name, rate, volume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: rate, volume
  status = c_get_condition_flow(model%handle, c_text(name), rate, volume)
end function
