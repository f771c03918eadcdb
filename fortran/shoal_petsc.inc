! The calls of shoal/petsc.h. Part of shoal.f90. A PETSc object goes by its handle, as in dm%v, so that this
! module needs none of PETSc's.

integer function set_dmplex(model, dm) result(status)
  class(shoal_model), intent(in) :: model
  integer(c_intptr_t), intent(in) :: dm
  status = c_set_dmplex(model%handle, c_object(dm))
end function

integer function get_vec(model, fields, vec) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: fields
  integer(c_intptr_t), intent(in) :: vec
  status = c_get_vec(model%handle, c_text(fields), c_object(vec))
end function

integer function set_vec(model, fields, vec) result(status)
  class(shoal_model), intent(in) :: model
  character(*), intent(in) :: fields
  integer(c_intptr_t), intent(in) :: vec
  status = c_set_vec(model%handle, c_text(fields), c_object(vec))
end function

integer function get_ts(model, ts) result(status)
  class(shoal_model), intent(in) :: model
  integer(c_intptr_t), intent(inout) :: ts
  type(c_ptr) :: address
  address = c_null_ptr
  status = c_get_ts(model%handle, address)
  if (status == SHOAL_OK) ts = transfer(address, ts)
end function

! PETSc marks an object that was never created, or is destroyed, by a small negative handle.
type(c_ptr) function c_object(handle)
  integer(c_intptr_t), intent(in) :: handle
  c_object = transfer(merge(0_c_intptr_t, handle, handle < 0 .and. handle > -16), c_object)
end function
