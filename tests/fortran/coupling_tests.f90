module coupling_tests
  use checks
  implicit none
  private
  public :: test_coupling

contains

  subroutine test_coupling()
    call nodes_and_points()
    call grids_and_polygons()
    call going_back()
    call output_files()
  end subroutine

  subroutine nodes_and_points()
    type(shoal_model) :: model
    type(shoal_view) :: view
    real(dp) :: values(3)

    model = basin('nodes and points', 1.0_dp)
    call ok(model%view_nodes([8, 1, 2], view))
    call ok(view%get('depth', values))
    call expect(all(near(values, [4.0_dp, 1.0_dp, 2.0_dp])), 'nodes')
    call ok(view%destroy())
    call refused(view%get('depth', values), SHOAL_ERROR_ARGUMENT, 'view')

    ! One rank's mistake is every rank's error.
    call bad_shape(model%view_points(values, values(:merge(2, 3, rank == ranks - 1)), view))
    call ok(model%view_points([0.5_dp, 2.75_dp, 9.0_dp], [0.5_dp, 0.25_dp, 0.0_dp], view))
    call ok(view%coverage(values))
    call expect(all(near(values, [1.0_dp, 1.0_dp, 0.0_dp])), 'coverage')
    call ok(view%get('depth', values))
    call expect(all(near(values(:2), [1.5_dp, 3.75_dp])), 'a linear field at points')
    call ok(model%destroy())
  end subroutine

  ! Rank 0 has the places, and any other has none.
  subroutine grids_and_polygons()
    type(shoal_model) :: model
    type(shoal_view) :: view
    real(dp), allocatable :: cells(:, :), with_halo(:, :)
    integer :: n

    model = basin('grids and polygons', 0.0_dp)
    n = merge(1, 0, rank == 0)
    allocate (cells(3, 2*n))
    allocate (with_halo(0:4, 0:2*n + 1), source=-1.0_dp)
    call ok(model%view_grid(0.0_dp, 0.0_dp, 1.0_dp, 1.0_dp, 3, 2*n, view))
    call ok(view%coverage(cells))
    call expect(all(near(cells(:, :n), 1.0_dp)) .and. all(near(cells(:, n + 1:), 0.0_dp)), 'x runs fastest')
    call bad_shape(view%set('depth', transpose(cells)))
    call ok(view%set('depth', 2*cells))
    call expect(near(scalar(model, 'volume'), 6.0_dp), 'the volume that was set')
    call ok(view%get('depth', with_halo(1:3, 1:2*n)))
    call expect(all(near(with_halo(1:3, 1:n), 2.0_dp)) .and. all(with_halo(0, :) < 0), 'a section')

    call bad_shape(model%view_polygons([3], basin_x(:3), basin_y(:2), view))
    call ok(model%view_polygons(spread(4, 1, n), basin_x(pack([1, 4, 8, 5], n > 0)), &
                                basin_y(pack([1, 4, 8, 5], n > 0)), view))
    call ok(view%set('depth', spread(3.0_dp, 1, n)))
    call expect(near(scalar(model, 'volume'), 9.0_dp), 'the volume of a polygon')
    call ok(model%destroy())
  end subroutine

  subroutine going_back()
    type(shoal_model) :: model
    type(shoal_snapshot) :: snapshot
    real(dp) :: energy
    integer :: file

    model = basin('going back', 0.5_dp)
    call ok(model%snapshot_create(snapshot))
    call ok(model%advance_to(1.0_dp))
    call ok(model%save_checkpoint(scratch_file('state.h5')))
    energy = scalar(model, 'energy')
    call ok(snapshot%restore())
    call expect(near(scalar(model, 'time'), 0.0_dp), 'the time of the snapshot')
    call expect(scalar(model, 'energy') > energy, 'the energy of the snapshot')
    call ok(snapshot%destroy())
    call ok(model%load_checkpoint(scratch_file('state.h5')))
    call expect(near(scalar(model, 'energy'), energy), 'the energy of the checkpoint')
    call ok(model%destroy())
    if (rank /= 0) return
    open (newunit=file, file=scratch_file('state.h5'), status='old')
    close (file, status='delete')
  end subroutine

  subroutine output_files()
    type(shoal_model) :: model
    type(shoal_output) :: output
    character(:), allocatable :: text
    integer :: k

    model = basin('output', 0.0_dp)
    call bad_shape(model%output_gauges(scratch_file('gauges.csv'), 'depth', ['a'], basin_x, basin_y, output))
    do k = 1, 3
      call ok(model%output_gauges(scratch_file('gauges.csv'), 'depth', ['pier  ', 'bridge'], [0.5_dp, 2.5_dp], &
                                  [0.5_dp, 0.25_dp], output, resume=k == 3))
      call ok(model%advance_to(k + 0.125_dp))
      call ok(output%write())
      call ok(output%destroy())
    end do
    call ok(model%output_budget(scratch_file('budget.csv'), output))
    call ok(output%write())
    call ok(model%output_fields(scratch_file('fields.nc'), 'depth,bed', output))
    call ok(output%write())
    call ok(model%destroy())
    if (rank /= 0) return

    text = take_file(scratch_file('gauges.csv'))
    call expect(index(text, 'pier') > 0 .and. index(text, 'pier  ') == 0 .and. index(text, 'bridge') > 0, text)
    call expect(index(text, '1.125') == 0 .and. index(text, '2.125') > 0 .and. index(text, '3.125') > 0, text)
    text = take_file(scratch_file('budget.csv'))
    call expect(index(text, 'volume') > 0 .and. index(text, '3.125') > 0, text)
    text = take_file(scratch_file('fields.nc'))
    call expect(scan(text(:2), 'CH') > 0 .and. index(text(:4), 'DF') > 0, 'the signature of netCDF')
  end subroutine
end module
