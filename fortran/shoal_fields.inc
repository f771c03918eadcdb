! Fields from and to the host's own arrays, of either precision. Part of shoal.f90.

integer function set_field_1d(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: values(:)
  status = c_set_field(model%handle, c_text(name), size(values, kind=i64), values)
end function

! The same value at all nodes.
integer function set_field_0d(model, name, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: value
  real(dp), allocatable :: values(:)
  integer(i64) :: n
  ! If there is no count, set_field says why.
  if (c_node_count(model%handle, n) /= SHOAL_OK) n = 0
  allocate (values(n), source=value)
  status = set_field_1d(model, name, values)
end function

! The nodes are in array element order.
integer function set_field_2d(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: values(:, :)
  status = c_set_field(model%handle, c_text(name), size(values, kind=i64), values)
end function

integer function set_field_0d_single(model, name, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(sp), intent(in) :: value
  status = set_field_0d(model, name, real(value, dp))
end function

integer function set_field_1d_single(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(sp), intent(in) :: values(:)
  status = set_field_1d(model, name, real(values, dp))
end function

integer function set_field_2d_single(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(sp), intent(in) :: values(:, :)
  status = set_field_2d(model, name, real(values, dp))
end function

integer function get_field_1d(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: values(:)
  status = c_get_field(model%handle, c_text(name), size(values, kind=i64), values)
end function

integer function get_field_2d(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: values(:, :)
  status = c_get_field(model%handle, c_text(name), size(values, kind=i64), values)
end function

integer function get_field_1d_single(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(sp), intent(inout) :: values(:)
  real(dp), allocatable :: copy(:)
  allocate (copy(size(values, kind=i64)))
  status = get_field_1d(model, name, copy)
  if (status == SHOAL_OK) values = real(copy, sp)
end function

integer function get_field_2d_single(model, name, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(sp), intent(inout) :: values(:, :)
  real(dp), allocatable :: copy(:, :)
  allocate (copy(size(values, 1, i64), size(values, 2, i64)))
  status = get_field_2d(model, name, copy)
  if (status == SHOAL_OK) values = real(copy, sp)
end function
