! What the parallel Fortran examples share.
module host
  use, intrinsic :: iso_fortran_env, only: dp => real64, error_unit
  use mpi_f08
  use shoal
  implicit none
  private
  public :: dp, require, check, set_rectangle, field, scalar, my_rows, global_sum

contains

  subroutine require(holds, message)
    logical, intent(in) :: holds
    character(*), intent(in) :: message
    if (holds) return
    write (error_unit, '(a)') message
    flush (error_unit)
    call MPI_Abort(MPI_COMM_WORLD, 1)
  end subroutine

  subroutine check(status)
    integer, intent(in) :: status
    if (status /= SHOAL_OK) call require(.false., shoal_last_error())
  end subroutine

  ! Triangles on nx by ny nodes from the origin. Node (i, j) has the id i + nx * (j - 1).
  subroutine set_rectangle(model, nx, ny, spacing)
    type(shoal_model), intent(in) :: model
    integer, intent(in) :: nx, ny
    real(dp), intent(in) :: spacing
    integer, allocatable :: cells(:, :)
    integer :: i, j, id, k

    allocate (cells(3, 2*(nx - 1)*(ny - 1)))
    k = 0
    do j = 1, ny - 1
      do i = 1, nx - 1
        id = i + nx*(j - 1)
        cells(:, k + 1) = [id, id + 1, id + nx + 1]
        cells(:, k + 2) = [id, id + nx + 1, id + nx]
        k = k + 2
      end do
    end do
    call check(model%set_mesh([((i*spacing, i=0, nx - 1), j=0, ny - 1)], &
                              [((j*spacing, i=0, nx - 1), j=0, ny - 1)], cells))
  end subroutine

  ! A field on this rank's nodes.
  function field(model, name) result(values)
    type(shoal_model), intent(in) :: model
    character(*), intent(in) :: name
    real(dp), allocatable :: values(:)
    integer :: n
    call check(model%node_count(n))
    allocate (values(n))
    call check(model%get_field(name, values))
  end function

  real(dp) function scalar(model, name)
    type(shoal_model), intent(in) :: model
    character(*), intent(in) :: name
    call check(model%get_scalar(name, scalar))
  end function

  ! A host's own decomposition: this rank has `rows` of the ny rows, after the first `skipped`.
  subroutine my_rows(comm, ny, skipped, rows)
    type(MPI_Comm), intent(in) :: comm
    integer, intent(in) :: ny
    integer, intent(out) :: skipped, rows
    integer :: rank, ranks
    call MPI_Comm_rank(comm, rank)
    call MPI_Comm_size(comm, ranks)
    skipped = rank*ny/ranks
    rows = (rank + 1)*ny/ranks - skipped
  end subroutine

  real(dp) function global_sum(comm, part)
    type(MPI_Comm), intent(in) :: comm
    real(dp), intent(in) :: part
    call MPI_Allreduce(part, global_sum, 1, MPI_DOUBLE_PRECISION, MPI_SUM, comm)
  end function
end module
