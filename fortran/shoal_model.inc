! Models, options, lists, sources, scalars and time. Part of shoal.f90.

integer function shoal_version(major, minor, patch) result(status)
  integer, intent(out) :: major, minor, patch
  integer(c_int) :: parts(3)
  parts = 0
  status = c_version(parts(1), parts(2), parts(3))
  major = parts(1)
  minor = parts(2)
  patch = parts(3)
end function

integer function create(model) result(status)
  class(shoal_model), intent(inout) :: model
  status = c_create(model%handle)
  if (status == SHOAL_OK) nullify (model%progress)
end function

integer function create_on_integer(model, comm) result(status)
  class(shoal_model), intent(inout) :: model
  integer, intent(in) :: comm
  status = c_create_parallel(int(comm, c_int), model%handle)
  if (status == SHOAL_OK) nullify (model%progress)
end function

integer function create_on_comm(model, comm) result(status)
  class(shoal_model), intent(inout) :: model
  type(MPI_Comm), intent(in) :: comm
  status = create_on_integer(model, int(comm%MPI_VAL))
end function

integer function destroy(model) result(status)
  class(shoal_model), intent(inout) :: model
  status = c_destroy(model%handle)
  if (status == SHOAL_OK .and. associated(model%progress)) deallocate (model%progress)
end function

integer function set_option(model, key, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: key, value
  status = c_set_option(model%handle, c_text(key), c_text(value))
end function

integer function get_option(model, key, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: key
  character(*), intent(inout) :: value
  character(len(value) + 1, c_char) :: buffer
  status = c_get_option(model%handle, c_text(key), len(buffer, i64), buffer)
  call take_text(status, buffer, value)
end function

integer function list_count_64(model, list, n) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: list
  integer(i64), intent(inout) :: n
  status = c_list_count(model%handle, c_text(list), n)
end function

integer function list_name_64(model, list, position, name) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: list
  integer(i64), intent(in) :: position
  character(*), intent(inout) :: name
  character(len(name) + 1, c_char) :: buffer
  status = c_list_name(model%handle, c_text(list), position - 1, len(buffer, i64), buffer)
  call take_text(status, buffer, name)
end function

integer function list_attribute(model, list, name, attribute, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: list, name, attribute
  character(*), intent(inout) :: value
  character(len(value) + 1, c_char) :: buffer
  status = c_list_attribute(model%handle, c_text(list), c_text(name), c_text(attribute), len(buffer, i64), buffer)
  call take_text(status, buffer, value)
end function

integer function set_source(model, name, x, y, radius, discharge) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x, y, radius, discharge
  status = c_set_source(model%handle, c_text(name), x, y, radius, discharge)
end function

integer function set_source_series(model, name, x, y, radius, times, discharges) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(in) :: x, y, radius, times(:), discharges(:)
  status = c_set_source_series(model%handle, c_text(name), x, y, radius, &
                               common_length(size(times, kind=i64), size(discharges, kind=i64)), times, discharges)
end function

integer function get_source_flow(model, name, rate, volume) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: rate, volume
  status = c_get_source_flow(model%handle, c_text(name), rate, volume)
end function

integer function get_scalar(model, name, value) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: name
  real(dp), intent(inout) :: value
  status = c_get_scalar(model%handle, c_text(name), value)
end function

integer function set_time(model, time) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: time
  status = c_set_time(model%handle, time)
end function

! The calls that step are recursive, since a progress callback may step another model.
recursive integer function step(model) result(status)
  class(shoal_model), intent(in) :: model
  status = c_step(model%handle)
end function

recursive integer function advance_to(model, time) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: time
  status = c_advance_to(model%handle, time)
end function

recursive integer function advance_to_steady_64(model, tolerance, max_steps, residual) result(status)
  class(shoal_model), intent(in) :: model
  real(dp), intent(in) :: tolerance
  integer(i64), intent(in) :: max_steps
  real(dp), intent(inout) :: residual
  status = c_advance_to_steady(model%handle, tolerance, max_steps, residual)
end function

! Without a callback there is none on this rank. `context` must be a target that outlives the advances.
integer function set_progress(model, callback, context) result(status)
  class(shoal_model), intent(inout) :: model
  procedure(shoal_progress), optional :: callback
  class(*), target, optional :: context

  if (.not. present(callback)) then
    status = c_set_progress(model%handle, c_null_funptr, c_null_ptr)
    return
  end if
  if (.not. associated(model%progress)) allocate (model%progress)
  status = c_set_progress(model%handle, c_funloc(relay_progress), c_loc(model%progress))
  if (status /= SHOAL_OK) return
  model%progress%callback => callback
  model%progress%context => nothing
  if (present(context)) model%progress%context => context
end function

recursive integer(c_int) function relay_progress(time, address) result(cancel) bind(c, name='')
  real(c_double), value :: time
  type(c_ptr), value :: address
  type(progress_binding), pointer :: binding
  call c_f_pointer(address, binding)
  cancel = c_flag(binding%callback(time, binding%context))
end function
