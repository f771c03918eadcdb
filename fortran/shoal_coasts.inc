! Boundaries that vary by node and in time, and tides. Node ids count from 1.

! values(:, k, m) holds at node ids(k) and times(m).
integer function boundary_node_series_64(model, name, kind, times, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  real(dp), intent(in) :: times(:), values(:, :, :)
  integer(i64), intent(in) :: ids(:)
  status = c_set_boundary_node_series(model%handle, c_text(name), c_text(kind), &
                                      common_length(size(times, kind=i64), size(values, 3, i64)), times, &
                                      common_length(size(ids, kind=i64), size(values, 2, i64)), ids - 1, &
                                      size(values, kind=i64), values)
end function

integer function boundary_node_series_32(model, name, kind, times, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, kind
  real(dp), intent(in) :: times(:), values(:, :, :)
  integer(i32), intent(in) :: ids(:)
  status = boundary_node_series_64(model, name, kind, times, int(ids, i64), values)
end function

integer function ramp_whole(model, name, shape, time, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, shape
  real(dp), intent(in) :: time, values(:)
  status = c_ramp_boundary(model%handle, c_text(name), c_text(shape), time, 0_i64, [0_i64], &
                           size(values, kind=i64), values)
end function

! values(:, k) holds at node ids(k).
integer function ramp_nodes_64(model, name, shape, time, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, shape
  real(dp), intent(in) :: time, values(:, :)
  integer(i64), intent(in) :: ids(:)
  status = c_ramp_boundary(model%handle, c_text(name), c_text(shape), time, &
                           common_length(size(ids, kind=i64), size(values, 2, i64)), ids - 1, &
                           size(values, kind=i64), values)
end function

integer function ramp_nodes_32(model, name, shape, time, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, shape
  real(dp), intent(in) :: time, values(:, :)
  integer(i32), intent(in) :: ids(:)
  status = ramp_nodes_64(model, name, shape, time, int(ids, i64), values)
end function

integer function tide_whole(model, name, constituents, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, constituents
  real(dp), intent(in) :: values(:)
  status = c_set_tide(model%handle, c_text(name), c_text(constituents), 0_i64, [0.0_dp], 0_i64, [0_i64], &
                      size(values, kind=i64), values)
end function

! values(:, k) holds at node ids(k).
integer function tide_nodes_64(model, name, constituents, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, constituents
  integer(i64), intent(in) :: ids(:)
  real(dp), intent(in) :: values(:, :)
  status = c_set_tide(model%handle, c_text(name), c_text(constituents), 0_i64, [0.0_dp], &
                      common_length(size(ids, kind=i64), size(values, 2, i64)), ids - 1, &
                      size(values, kind=i64), values)
end function

integer function tide_nodes_32(model, name, constituents, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, constituents
  integer(i32), intent(in) :: ids(:)
  real(dp), intent(in) :: values(:, :)
  status = tide_nodes_64(model, name, constituents, int(ids, i64), values)
end function

! values(:, k, m) holds at node ids(k) and times(m).
integer function tide_series_64(model, name, constituents, times, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, constituents
  real(dp), intent(in) :: times(:), values(:, :, :)
  integer(i64), intent(in) :: ids(:)
  status = c_set_tide(model%handle, c_text(name), c_text(constituents), &
                      common_length(size(times, kind=i64), size(values, 3, i64)), times, &
                      common_length(size(ids, kind=i64), size(values, 2, i64)), ids - 1, &
                      size(values, kind=i64), values)
end function

integer function tide_series_32(model, name, constituents, times, ids, values) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name, constituents
  real(dp), intent(in) :: times(:), values(:, :, :)
  integer(i32), intent(in) :: ids(:)
  status = tide_series_64(model, name, constituents, times, int(ids, i64), values)
end function

integer function set_tide_ramp(model, name, start, duration) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: start, duration
  status = c_set_tide_ramp(model%handle, c_text(name), start, duration)
end function

integer function set_inverted_barometer(model, name, on, reference_pressure) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  logical, intent(in) :: on
  real(dp), intent(in) :: reference_pressure
  status = c_set_inverted_barometer(model%handle, c_text(name), merge(1_c_int, 0_c_int, on), reference_pressure)
end function
