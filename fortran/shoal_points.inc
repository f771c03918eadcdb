! Sets of points. Part of shoal.f90.

! Without `radii` each is 0.
integer function name_points(model, name, x, y, radii) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:), radii(:)
  real(dp), allocatable, target :: y_copy(:), radii_copy(:)
  type(c_ptr) :: c_y, c_radii
  integer(i64) :: n, n_radii
  call pass_places(x, y, n, y_copy, c_y)
  call pass_places(x, radii, n_radii, radii_copy, c_radii)
  status = c_name_points(model%handle, c_text(name), common_length(n, n_radii), x, c_y, c_radii)
end function

integer function point_count_64(model, name, n) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i64), intent(inout) :: n
  status = c_point_count(model%handle, c_text(name), n)
end function

! No rank can give more points than fit in 32 bits, since MPI counts them so.
integer function point_count_32(model, name, n) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  integer(i32), intent(inout) :: n
  integer(i64) :: wide
  wide = n
  status = point_count_64(model, name, wide)
  n = int(wide, i32)
end function

integer function set_points_1d(model, name, quantity, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, quantity
  real(dp), intent(in) :: values(:)
  status = c_set_points(model%handle, c_text(name), c_text(quantity), size(values, kind=i64), values)
end function

! The same value at all of this rank's points.
integer function set_points_0d(model, name, quantity, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, quantity
  real(dp), intent(in) :: value
  integer(i64) :: n
  ! If there is no count, set_points says why.
  if (point_count_64(model, name, n) /= SHOAL_OK) n = 0
  status = set_points_1d(model, name, quantity, spread(value, 1, n))
end function

integer function get_points(model, name, quantity, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, quantity
  real(dp), intent(inout) :: values(:)
  status = c_get_points(model%handle, c_text(name), c_text(quantity), size(values, kind=i64), values)
end function
