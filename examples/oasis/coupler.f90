! The OASIS calls of both executables, and the grid and clock that they share with the namcouple file.
module coupler
  use mod_oasis
  use mpi_f08, only: MPI_Comm
  use host
  implicit none
  private
  public :: start_coupling, declare, end_declarations, send, receive, end_coupling

  integer, parameter, public :: nx = 16, ny = 10, period = 120, end_of_run = 3600
  real(dp), parameter, public :: width = 50

  type(MPI_Comm), public, protected :: comm   ! The ranks of this executable
  integer, public, protected :: skipped, rows ! This rank's share of the grid
  integer :: partition

contains

  subroutine start_coupling(name)
    character(6), intent(in) :: name
    integer, parameter :: one_segment = 1
    integer :: component, status

    call oasis_init_comp(component, name, status)
    call require(status == OASIS_Ok, 'OASIS did not start')
    call oasis_get_localcomm(comm%MPI_VAL, status)
    call my_rows(comm, ny, skipped, rows)
    call oasis_def_partition(partition, [one_segment, nx*skipped, nx*rows], status)
    call require(status == OASIS_Ok, 'OASIS refused the partition')
  end subroutine

  integer function declare(name, outgoing) result(variable)
    character(*), intent(in) :: name
    logical, intent(in) :: outgoing
    integer :: status
    call oasis_def_var(variable, name, partition, [2, 1], merge(OASIS_Out, OASIS_In, outgoing), &
                       [1, nx, 1, rows], OASIS_Real, status)
    call require(status == OASIS_Ok .and. variable /= -1, name//' is not in the namcouple file')
  end function

  subroutine end_declarations()
    integer :: status
    call oasis_enddef(status)
    call require(status == OASIS_Ok, 'OASIS refused the declarations')
  end subroutine

  subroutine send(variable, time, values)
    integer, intent(in) :: variable, time
    real(dp), intent(in) :: values(:, :)
    integer :: status
    call oasis_put(variable, time, values, status)
    call require(status == OASIS_Sent, 'OASIS sent nothing; is the period that of the namcouple file?')
  end subroutine

  subroutine receive(variable, time, values)
    integer, intent(in) :: variable, time
    real(dp), intent(inout) :: values(:, :)
    integer :: status
    call oasis_get(variable, time, values, status)
    call require(status == OASIS_Recvd, 'OASIS brought nothing; is the period that of the namcouple file?')
  end subroutine

  ! This also ends MPI, which OASIS started.
  subroutine end_coupling()
    integer :: status
    call oasis_terminate(status)
  end subroutine
end module
