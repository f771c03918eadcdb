! Strings, lengths and messages between Fortran and C. Part of shoal.f90.

! The message of this thread's latest failed call.
function shoal_last_error() result(message)
  character(:), allocatable :: message
  character(kind=c_char), pointer :: letters(:)
  type(c_ptr) :: text

  text = c_last_error()
  call c_f_pointer(text, letters, [c_strlen(text)])
  message = transfer(letters, repeat(' ', size(letters)))
  if (mentions(sizes_differ)) then
    message = message(:index(message, ':'))//" the arrays' shapes do not fit. Lists that go together, such "// &
              'as x and y, need the same size; a table needs one column for each time, id or cell; '// &
              "a grid's values are (nx, ny)"
  else if (mentions(needs_64_bits)) then
    message = 'a count or id does not fit in 32 bits; pass 64-bit integers'
  else if (any([numbers('node '), numbers('nodes '), numbers('cell '), numbers('cells '), numbers('id '), &
                numbers('point '), numbers('polygon '), numbers('index '), numbers('[')])) then
    message = message//' (ids and array positions in this message count from 0)'
  end if

contains

  logical function mentions(length)
    integer(i64), intent(in) :: length
    character(11) :: digits
    write (digits, '(i0)') length
    mentions = index(message, digits) > 0
  end function

  ! Whether the message has a number right after `word`.
  logical function numbers(word)
    character(*), intent(in) :: word
    character(*), parameter :: starts = '-0123456789'
    integer :: k
    numbers = any([(index(message, word//starts(k:k)) > 0, k=1, len(starts))])
  end function
end function

pure function c_text(text)
  character(*), intent(in) :: text
  character(len_trim(text) + 1, c_char) :: c_text
  c_text = trim(text)//c_null_char
end function

! Copies what a successful call has put in `buffer`, padded with blanks.
subroutine take_text(status, buffer, text)
  integer, intent(in) :: status
  character(*, c_char), intent(in) :: buffer
  character(*), intent(inout) :: text
  if (status == SHOAL_OK) text = buffer(:index(buffer, c_null_char) - 1)
end subroutine

pure integer(i64) function common_length(first, second)
  integer(i64), intent(in) :: first, second
  common_length = merge(first, sizes_differ, first == second)
end function

! The number of places, and the address of a contiguous copy of y, which is null in 1D.
subroutine pass_places(x, y, n, copy, address)
  real(dp), intent(in) :: x(:)
  real(dp), intent(in), optional :: y(:)
  integer(i64), intent(out) :: n
  real(dp), allocatable, target, intent(out) :: copy(:)
  type(c_ptr), intent(out) :: address

  n = size(x, kind=i64)
  address = c_null_ptr
  if (.not. present(y)) return
  n = common_length(n, size(y, kind=i64))
  allocate (copy(size(y, kind=i64) + 1)) ! An empty array has no address.
  copy(:size(y, kind=i64)) = y
  address = c_loc(copy)
end subroutine

! A cell's node as C has it. Both 0 and -1 pad a triangle among quadrilaterals.
elemental integer(i64) function c_corner(id)
  integer(i64), intent(in) :: id
  c_corner = merge(id, id - 1, id == -1)
end function

pure integer(c_int) function c_flag(flag)
  logical, intent(in), optional :: flag
  c_flag = 0
  if (present(flag)) c_flag = merge(1_c_int, 0_c_int, flag)
end function
