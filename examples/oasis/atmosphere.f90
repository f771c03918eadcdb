! One half of the OASIS pair: columns of vapour that rain out and take up what evaporates. It knows nothing
! of Shoal. In a folder with the namcouple file:
!
!   mpirun -n 1 oasis_atmosphere : -n 2 oasis_flood
program atmosphere
  use mpi_f08, only: MPI_Comm_rank
  use host
  use coupler
  implicit none
  real(dp), parameter :: saturation = 0.02_dp, rain_time = 900 ! m of water, s
  real(dp), allocatable, dimension(:, :) :: vapour, rain, evaporation, depth
  real(dp) :: at_first, in_air, on_ground, evaporated, error
  integer :: rain_id, evaporation_id, depth_id, time, rank, i, j

  call start_coupling('atmos ')
  rain_id = declare('A_RAIN', outgoing=.true.)
  evaporation_id = declare('A_EVAP', outgoing=.false.)
  depth_id = declare('A_DEPTH', outgoing=.false.)
  call end_declarations()

  allocate (vapour(nx, rows), rain(nx, rows), evaporation(nx, rows), depth(nx, rows))
  do concurrent(i=1:nx, j=1:rows)
    vapour(i, j) = 0.015_dp + 0.05_dp*exp(-((i - 5)**2 + (skipped + j - 4)**2)/16.0_dp)
  end do
  at_first = volume(vapour)
  evaporated = 0

  do time = 0, end_of_run - period, period
    rain(:, :) = max(vapour - saturation, 0.0_dp)/rain_time
    call send(rain_id, time, rain)
    call receive(evaporation_id, time, evaporation)
    call receive(depth_id, time, depth)
    vapour = vapour + (evaporation - rain)*period
    evaporated = evaporated + volume(evaporation)*period
  end do

  in_air = volume(vapour)
  on_ground = volume(depth)
  error = (in_air + on_ground - at_first)/at_first
  call MPI_Comm_rank(comm, rank)
  if (rank == 0) then
    print '(a, t24, f9.1, " m3")', 'in the air at first', at_first, 'in the air now', in_air, &
      '  evaporated', evaporated, 'on the ground', on_ground
    print '(a, t24, es9.1)', 'relative imbalance', error
  end if
  call require(min(evaporated, on_ground) > 1e-3_dp*at_first, 'no water went both ways')
  call require(abs(error) < 1e-12_dp, 'the water balance does not close')
  call end_coupling()

contains

  real(dp) function volume(depths)
    real(dp), intent(in) :: depths(:, :)
    volume = global_sum(comm, sum(depths))*width**2
  end function
end program
