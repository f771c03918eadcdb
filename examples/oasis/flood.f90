! The other half of the OASIS pair: Shoal in a closed basin. It takes rain, and returns the depth and what
! has really evaporated.
program flood_model
  use shoal
  use host
  use coupler
  implicit none
  real(dp), parameter :: potential_evaporation = 0.002_dp/3600 ! m/s
  real(dp), allocatable, dimension(:, :) :: rain, depth, evaporated, before
  type(shoal_model) :: model
  type(shoal_view) :: grid
  integer :: rain_id, evaporation_id, depth_id, time

  call start_coupling('flood ')
  rain_id = declare('F_RAIN', outgoing=.false.)
  evaporation_id = declare('F_EVAP', outgoing=.true.)
  depth_id = declare('F_DEPTH', outgoing=.true.)
  call end_declarations()

  ! MPI_COMM_WORLD holds both executables; Shoal gets only this one's ranks.
  call check(model%create_parallel(comm))
  call set_rectangle(model, 41, 26, 20.0_dp)
  associate (x => field(model, 'x'), y => field(model, 'y'))
    call check(model%set_field('bed', 4e-5_dp*((x - 500)**2 + (y - 250)**2)))
    call check(model%set_field('manning', spread(0.03_dp, 1, size(x))))
    call check(model%set_field('evaporation', spread(potential_evaporation, 1, size(x))))
  end associate
  call check(model%view_grid(0.0_dp, skipped*width, width, width, nx, rows, grid))

  allocate (rain(nx, rows), depth(nx, rows), evaporated(nx, rows), before(nx, rows))
  evaporated = 0
  do time = 0, end_of_run - period, period
    call receive(rain_id, time, rain)
    call check(grid%set('rain', rain))
    call check(model%advance_to(real(time + period, dp)))
    before(:, :) = evaporated
    call check(grid%get('evaporation_depth', evaporated))
    call check(grid%get('depth', depth))
    call send(evaporation_id, time, (evaporated - before)/period)
    call send(depth_id, time, depth)
  end do

  call check(model%destroy())
  call end_coupling()
end program
