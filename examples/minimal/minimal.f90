! A dam breaks in a dry channel.
program minimal
  use shoal
  implicit none
  integer, parameter :: n = 401, dam = 201
  double precision :: x(n), depth(n)
  type(shoal_model) :: model
  integer :: i

  x = [(i - 1, i=1, n)]
  depth = [(merge(1, 0, i < dam), i=1, n)]

  call check(model%create())
  call check(model%set_mesh(x, cells=reshape([(i, i + 1, i=1, n - 1)], [2, n - 1])))
  call check(model%set_field('depth', depth))
  call check(model%advance_to(25d0))
  call check(model%get_field('depth', depth))
  call check(model%destroy())
  print '(a, f5.3, a)', 'depth at the dam: ', depth(dam), ' m (exact: 4/9)'

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status == SHOAL_OK) return
    print '(a)', shoal_last_error()
    error stop 1
  end subroutine
end program
