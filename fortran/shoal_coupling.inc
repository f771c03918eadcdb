! Views, snapshots, checkpoints and output. Part of shoal.f90.

integer function view_nodes_64(model, ids, view) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(in) :: ids(:)
  type(shoal_view), intent(inout) :: view
  status = c_view_nodes(model%handle, size(ids, kind=i64), ids - 1, view%handle)
  if (status == SHOAL_OK) view%row_length = 0
end function

integer function view_points(model, x, y, view) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  type(shoal_view), intent(inout) :: view
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_view_points(model%handle, n, x, c_y, view%handle)
  if (status == SHOAL_OK) view%row_length = 0
end function

integer function view_grid_64(model, x0, y0, dx, dy, nx, ny, view) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: x0, y0, dx, dy
  integer(i64), intent(in) :: nx, ny
  type(shoal_view), intent(inout) :: view
  status = c_view_grid(model%handle, x0, y0, dx, dy, nx, ny, view%handle)
  if (status == SHOAL_OK) view%row_length = nx
end function

integer function view_polygons_64(model, corner_counts, x, y, view) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(in) :: corner_counts(:)
  real(dp), intent(in) :: x(:), y(:)
  type(shoal_view), intent(inout) :: view
  status = c_view_polygons(model%handle, size(corner_counts, kind=i64), corner_counts, &
                           common_length(size(x, kind=i64), size(y, kind=i64)), x, y, view%handle)
  if (status == SHOAL_OK) view%row_length = 0
end function

integer function view_get(view, field, values) result(status)
  class(shoal_view), intent(in) :: view
  character(*), intent(in) :: field
  real(dp), intent(inout) :: values(:)
  status = c_view_get(view%handle, c_text(field), size(values, kind=i64), values)
end function

integer function view_get_2d(view, field, values) result(status)
  class(shoal_view), intent(in) :: view
  character(*), intent(in) :: field
  real(dp), intent(inout) :: values(:, :)
  status = c_view_get(view%handle, c_text(field), grid_length(view, shape(values, i64)), values)
end function

integer function view_set(view, field, values) result(status)
  class(shoal_view), intent(in) :: view
  character(*), intent(in) :: field
  real(dp), intent(in) :: values(:)
  status = c_view_set(view%handle, c_text(field), size(values, kind=i64), values)
end function

integer function view_set_2d(view, field, values) result(status)
  class(shoal_view), intent(in) :: view
  character(*), intent(in) :: field
  real(dp), intent(in) :: values(:, :)
  status = c_view_set(view%handle, c_text(field), grid_length(view, shape(values, i64)), values)
end function

integer function view_coverage(view, fractions) result(status)
  class(shoal_view), intent(in) :: view
  real(dp), intent(inout) :: fractions(:)
  status = c_view_coverage(view%handle, size(fractions, kind=i64), fractions)
end function

integer function view_coverage_2d(view, fractions) result(status)
  class(shoal_view), intent(in) :: view
  real(dp), intent(inout) :: fractions(:, :)
  status = c_view_coverage(view%handle, grid_length(view, shape(fractions, i64)), fractions)
end function

! A grid's array must be (nx, ny): the transpose has the right size and would scramble the values.
pure integer(i64) function grid_length(view, extents)
  class(shoal_view), intent(in) :: view
  integer(i64), intent(in) :: extents(2)
  grid_length = product(extents)
  if (grid_length > 0 .and. all(view%row_length /= [0_i64, extents(1)])) grid_length = sizes_differ
end function

integer function view_destroy(view) result(status)
  class(shoal_view), intent(inout) :: view
  status = c_view_destroy(view%handle)
end function

integer function snapshot_create(model, snapshot) result(status)
  class(shoal_model), intent(in) :: model
  type(shoal_snapshot), intent(inout) :: snapshot
  status = c_snapshot_create(model%handle, snapshot%handle)
end function

integer function snapshot_restore(snapshot) result(status)
  class(shoal_snapshot), intent(in) :: snapshot
  status = c_snapshot_restore(snapshot%handle)
end function

integer function snapshot_destroy(snapshot) result(status)
  class(shoal_snapshot), intent(inout) :: snapshot
  status = c_snapshot_destroy(snapshot%handle)
end function

integer function save_checkpoint(model, path) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path
  status = c_save_checkpoint(model%handle, c_text(path))
end function

integer function load_checkpoint(model, path) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path
  status = c_load_checkpoint(model%handle, c_text(path))
end function

integer function output_fields(model, path, fields, output, resume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path, fields
  type(shoal_output), intent(inout) :: output
  logical, intent(in), optional :: resume
  status = c_output_fields(model%handle, c_text(path), c_text(fields), c_flag(resume), output%handle)
end function

integer function output_gauges(model, path, fields, names, x, y, output, resume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path, fields, names(:)
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  type(shoal_output), intent(inout) :: output
  logical, intent(in), optional :: resume
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  character(kind=c_char), target :: letters(len(names) + 1, size(names))
  type(c_ptr) :: c_names(size(names))
  integer :: k

  do k = 1, size(names)
    letters(:len_trim(names(k)) + 1, k) = transfer(c_text(names(k)), letters)
    c_names(k) = c_loc(letters(1, k))
  end do
  call pass_places(x, y, n, copy, c_y)
  status = c_output_gauges(model%handle, c_text(path), c_text(fields), common_length(n, size(names, kind=i64)), &
                           c_names, x, c_y, c_flag(resume), output%handle)
end function

integer function output_budget(model, path, output, resume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path
  type(shoal_output), intent(inout) :: output
  logical, intent(in), optional :: resume
  status = c_output_budget(model%handle, c_text(path), c_flag(resume), output%handle)
end function

integer function output_write(output) result(status)
  class(shoal_output), intent(in) :: output
  status = c_output_write(output%handle)
end function

integer function output_destroy(output) result(status)
  class(shoal_output), intent(inout) :: output
  status = c_output_destroy(output%handle)
end function
