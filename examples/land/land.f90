! A land model with a bucket of soil water in each cell of its own raster, split among ranks by rows.
! It sends Shoal the runoff of a storm on the hills, and takes back the flood depth and what soaks into the
! dry plain below. Run it with mpirun on any number of ranks.
program land
  use mpi_f08
  use shoal
  use host
  implicit none
  integer, parameter :: nx = 20, ny = 12
  real(dp), parameter :: width = 60, cell_area = width**2                    ! The raster: 1200 m by 720 m
  real(dp), parameter :: dt = 60, end_of_storm = 1800, end_of_run = 5400      ! s
  real(dp), parameter :: storm = 0.08_dp/3600, conductivity = 0.02_dp/3600    ! m/s
  real(dp), parameter :: capacity = 0.015_dp                                  ! m of water in a full bucket
  real(dp), allocatable, dimension(:, :) :: soil, rain, runoff, flood, soaked, soaked_before
  type(shoal_model) :: model
  type(shoal_view) :: raster
  real(dp) :: fallen
  integer :: skipped, rows, step

  call MPI_Init()
  call check(model%create_parallel(MPI_COMM_WORLD))
  call build_valley()

  ! Each rank names its own rows. Shoal's mesh and partition have nothing to do with them.
  call my_rows(MPI_COMM_WORLD, ny, skipped, rows)
  call check(model%view_grid(0.0_dp, skipped*width, width, width, nx, rows, raster))

  allocate (soil(nx, rows), source=0.0_dp)
  allocate (rain, runoff, flood, soaked, soaked_before, mold=soil)
  soaked = 0
  fallen = 0
  do step = 1, nint(end_of_run/dt)
    rain = 0
    if (step*dt <= end_of_storm) rain(:nx/2, :) = storm
    fallen = fallen + sum(rain)*dt*cell_area
    soil = soil + rain*dt
    runoff(:, :) = max(soil - capacity, 0.0_dp)/dt
    soil = min(soil, capacity)

    call check(raster%set('rain', runoff))
    call check(raster%set('infiltration', min(conductivity, (capacity - soil)/dt)))
    call check(model%advance_to(step*dt))
    soaked_before(:, :) = soaked
    call check(raster%get('infiltration_depth', soaked))
    call check(raster%get('depth', flood))
    soil = soil + (soaked - soaked_before)
  end do

  call close_balance()
  call check(model%destroy())
  call MPI_Finalize()

contains

  ! A valley that falls to an outlet in the east, on nodes 48 m apart.
  subroutine build_valley()
    integer, parameter :: nodes_x = 26, nodes_y = 16
    integer :: j

    call set_rectangle(model, nodes_x, nodes_y, 48.0_dp)
    associate (x => field(model, 'x'), y => field(model, 'y'))
      call check(model%set_field('bed', 0.01_dp*(1200 - x) + 0.02_dp*abs(y - 336)))
      call check(model%set_field('manning', spread(0.04_dp, 1, size(x))))
    end associate
    call check(model%name_boundary('outlet', [(nodes_x*j, j=1, nodes_y)]))
    call check(model%set_boundary('outlet', 'outflow'))
  end subroutine

  ! All but the outflow is summed on the land model's own raster.
  subroutine close_balance()
    real(dp) :: total, in_soil, on_ground, infiltrated, outflow, error
    integer :: rank

    total = global_sum(MPI_COMM_WORLD, fallen)
    in_soil = global_sum(MPI_COMM_WORLD, sum(soil)*cell_area)
    on_ground = global_sum(MPI_COMM_WORLD, sum(flood)*cell_area)
    infiltrated = global_sum(MPI_COMM_WORLD, sum(soaked)*cell_area)
    outflow = scalar(model, 'outflow_volume')
    error = (in_soil + on_ground + outflow - total)/total
    call MPI_Comm_rank(MPI_COMM_WORLD, rank)
    if (rank == 0) then
      print '(a, t24, f9.1, " m3")', 'rain', total, 'in the soil', in_soil, '  from the flood', infiltrated, &
        'on the ground', on_ground, 'through the outlet', outflow
      print '(a, t24, es9.1)', 'relative imbalance', error
    end if
    call require(min(infiltrated, on_ground, outflow) > 1e-3_dp*total, 'the flood did not cross the plain')
    call require(abs(error) < 1e-12_dp, 'the water balance does not close')
  end subroutine
end program
