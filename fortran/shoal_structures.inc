! Structures, crests, sections and sources along lines. Part of shoal.f90.

pure real(dp) function c_coefficient(coefficient)
  real(dp), intent(in), optional :: coefficient
  c_coefficient = 0
  if (present(coefficient)) c_coefficient = coefficient
end function

integer function set_weir(model, name, x, y, crests, coefficient) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x(:), crests(:)
  real(dp), intent(in), optional :: y(:), coefficient
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_weir(model%handle, c_text(name), n, x, c_y, size(crests, kind=i64), crests, &
                      c_coefficient(coefficient))
end function

! `crests` has a column for each time.
integer function weir_series(model, name, x, y, times, crests, coefficient) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x(:), times(:), crests(:, :)
  real(dp), intent(in), optional :: y(:), coefficient
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_weir_series(model%handle, c_text(name), n, x, c_y, &
                             common_length(size(times, kind=i64), size(crests, 2, kind=i64)), times, &
                             size(crests, kind=i64), crests, c_coefficient(coefficient))
end function

integer function weir_series_1d(model, name, x, y, times, crests, coefficient) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x(:), times(:), crests(:)
  real(dp), intent(in), optional :: y(:), coefficient
  status = weir_series(model, name, x, y, times, reshape(crests, [1, size(crests)]), coefficient)
end function

integer function set_culvert(model, name, x, y, settings) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, settings
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_culvert(model%handle, c_text(name), n, x, c_y, c_text(settings))
end function

integer function set_pump(model, name, x, y, settings) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, settings
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_pump(model%handle, c_text(name), n, x, c_y, c_text(settings))
end function

integer function set_section(model, name, x, y) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_section(model%handle, c_text(name), n, x, c_y)
end function

! With no times, and one discharge, it is constant.
integer function set_line_source(model, name, x, y, times, discharges) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x(:), times(:), discharges(:)
  real(dp), intent(in), optional :: y(:)
  real(dp), allocatable, target :: copy(:)
  type(c_ptr) :: c_y
  integer(i64) :: n
  call pass_places(x, y, n, copy, c_y)
  status = c_set_line_source(model%handle, c_text(name), n, x, c_y, size(times, kind=i64), times, &
                             size(discharges, kind=i64), discharges)
end function

integer function remove_structure(model, name) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  status = c_remove_structure(model%handle, c_text(name))
end function

integer function get_structure_flow(model, name, rate, volume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: rate, volume
  status = c_get_structure_flow(model%handle, c_text(name), rate, volume)
end function

integer function get_section_flow(model, name, rate, volume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: rate, volume
  status = c_get_section_flow(model%handle, c_text(name), rate, volume)
end function

integer function set_crests_64(model, from_ids, to_ids, levels) result(status)
  class(shoal_model), intent(in) :: model
  integer(i64), intent(in) :: from_ids(:), to_ids(:)
  real(dp), intent(in) :: levels(:)
  integer(i64) :: n
  n = common_length(common_length(size(from_ids, kind=i64), size(to_ids, kind=i64)), size(levels, kind=i64))
  status = c_set_crests(model%handle, n, from_ids - 1, to_ids - 1, levels)
end function

integer function set_crests_32(model, from_ids, to_ids, levels) result(status)
  class(shoal_model), intent(in) :: model
  integer(i32), intent(in) :: from_ids(:), to_ids(:)
  real(dp), intent(in) :: levels(:)
  status = set_crests_64(model, int(from_ids, i64), int(to_ids, i64), levels)
end function

integer function output_flows(model, path, output, resume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: path
  type(shoal_output), intent(inout) :: output
  logical, intent(in), optional :: resume
  status = c_output_flows(model%handle, c_text(path), c_flag(resume), output%handle)
end function
