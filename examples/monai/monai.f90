! The Monai valley tsunami tank (CRIEPI; Matsuyama and Tanaka 2001), on every second point of its bed.
!
!   mpirun -n 2 monai_fortran <folder of the data>
!
! prints the surface at gauges 5, 7 and 9 as CSV.
program monai
  use mpi_f08
  use shoal
  use host
  implicit none
  integer, parameter :: columns = 393, rows = 244, nx = 197, ny = 122, n_times = 451
  real(dp), parameter :: spacing = 2*0.014_dp, still_water = 0
  character(4096) :: folder
  type(shoal_model) :: model
  type(shoal_view) :: gauges
  real(dp) :: end_of_wave, time, surface(3)
  integer :: rank, record

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call require(command_argument_count() == 1, 'usage: monai_fortran <folder of the Monai data>')
  call get_command_argument(1, folder)
  call check(model%create_parallel(MPI_COMM_WORLD))
  call fill_tank()
  call send_wave()

  call check(model%view_points(spread(4.521_dp, 1, 3), [1.196_dp, 1.696_dp, 2.196_dp], gauges))
  if (rank == 0) print '(a)', 'time,gauge_5,gauge_7,gauge_9'
  do record = 0, 500
    time = record/20.0_dp
    if (time > end_of_wave) call check(model%set_boundary('west', 'wave', [still_water, still_water]))
    call check(model%advance_to(time))
    call check(gauges%get('surface', surface))
    if (rank == 0) print '(f5.2, 3(",", f9.6))', time, surface
  end do
  call check(model%destroy())
  call MPI_Finalize()

contains

  subroutine read_numbers(name, header_lines, numbers)
    character(*), intent(in) :: name
    integer, intent(in) :: header_lines
    real(dp), intent(out) :: numbers(:, :)
    integer :: file, line, status

    open (newunit=file, file=trim(folder)//'/'//name, status='old', action='read', iostat=status)
    do line = 1, header_lines
      if (status == 0) read (file, *, iostat=status)
    end do
    if (status == 0) read (file, *, iostat=status) numbers
    call require(status == 0, 'cannot read '//trim(folder)//'/'//name)
    close (file)
  end subroutine

  subroutine fill_tank()
    real(dp), allocatable :: raster(:, :), bed(:)
    integer, allocatable :: ids(:)
    integer :: n

    ! Whatever its header says, the raster holds points from (0, 0). Its first row is the northern one.
    allocate (raster(columns, rows), bed(nx*ny))
    call read_numbers('Benchmark_2_Bathymetry.asc', 6, raster)
    bed(:) = reshape(raster(1:columns:2, rows:1:-2), [nx*ny])

    call set_rectangle(model, nx, ny, spacing)
    call check(model%node_count(n))
    allocate (ids(n))
    call check(model%node_ids(ids))
    call check(model%set_field('bed', bed(ids)))
    call check(model%set_field('surface', spread(still_water, 1, n)))
    call check(model%set_field('manning', spread(0.0025_dp, 1, n)))
  end subroutine

  subroutine send_wave()
    real(dp) :: table(2, n_times), values(2, n_times)
    integer :: j

    call read_numbers('Benchmark_2_input.txt', 1, table)
    values(1, :) = table(2, :)
    values(2, :) = still_water
    call check(model%name_boundary('west', [(1 + nx*j, j=0, ny - 1)]))
    call check(model%set_boundary_series('west', 'wave', table(1, :), values))
    end_of_wave = table(1, n_times)
  end subroutine
end program
