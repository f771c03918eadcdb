! Assertions, and the basin that most tests use.
module checks
  use, intrinsic :: iso_fortran_env, only: dp => real64, int64, error_unit
  use mpi_f08
  use shoal
  implicit none

  ! [0, 3] x [0, 1]: two squares, then two triangles.   5 6 7 8
  !                                                     1 2 3 4
  real(dp), parameter :: basin_x(8) = [0, 1, 2, 3, 0, 1, 2, 3], basin_y(8) = [0, 0, 0, 0, 1, 1, 1, 1]
  integer, parameter :: basin_cells(4, 4) = reshape([1, 2, 6, 5, 2, 3, 7, 6, 3, 4, 8, 0, 3, 8, 7, 0], [4, 4])

  integer :: rank, ranks
  character(40) :: test_name

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    write (error_unit, '(4a)') 'failed in ', trim(test_name), ': ', what
    flush (error_unit)
    call MPI_Abort(MPI_COMM_WORLD, 1)
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    if (status /= SHOAL_OK) call expect(.false., shoal_last_error())
  end subroutine

  subroutine refused(status, expected, words)
    integer, intent(in) :: status, expected
    character(*), intent(in) :: words
    call expect(status /= SHOAL_OK, 'no refusal with "'//words//'"')
    call expect(status == expected, 'another status, with: '//shoal_last_error())
    call expect(index(shoal_last_error(), words) > 0, 'no "'//words//'" in: '//shoal_last_error())
  end subroutine

  subroutine bad_shape(status)
    integer, intent(in) :: status
    call refused(status, SHOAL_ERROR_ARGUMENT, 'shapes do not fit')
  end subroutine

  elemental logical function near(value, exact)
    real(dp), intent(in) :: value, exact
    near = abs(value - exact) <= 1e-12_dp*max(1.0_dp, abs(exact))
  end function

  function owned_ids(model) result(ids)
    type(shoal_model), intent(in) :: model
    integer, allocatable :: ids(:)
    integer :: n
    call ok(model%node_count(n))
    allocate (ids(n))
    call ok(model%node_ids(ids))
  end function

  real(dp) function scalar(model, name)
    type(shoal_model), intent(in) :: model
    character(*), intent(in) :: name
    call ok(model%get_scalar(name, scalar))
  end function

  ! With a depth of 1 + slope * x.
  function basin(name, slope) result(model)
    character(*), intent(in) :: name
    real(dp), intent(in) :: slope
    type(shoal_model) :: model
    test_name = name
    call ok(model%create_parallel(MPI_COMM_WORLD))
    call ok(model%set_mesh(basin_x, basin_y, basin_cells))
    call ok(model%set_field('depth', 1 + slope*basin_x(owned_ids(model))))
  end function

  ! In the working folder, and apart from a run on another number of ranks.
  function scratch_file(name) result(path)
    character(*), intent(in) :: name
    character(40) :: path
    write (path, '(a, i0, "-", a)') 'np', ranks, name
  end function

  ! All lines, each ended by a bar. The file is deleted.
  function take_file(path) result(text)
    character(*), intent(in) :: path
    character(:), allocatable :: text
    character(1000) :: line
    integer :: file, status
    text = ''
    open (newunit=file, file=path, status='old')
    do
      read (file, '(a)', iostat=status) line
      if (status /= 0) exit
      text = text//trim(line)//'|'
    end do
    close (file, status='delete')
  end function
end module
