module mesh_tests
  use checks
  implicit none
  private
  public :: test_meshes

contains

  subroutine test_meshes()
    call reads_back_with_ids_from_1()
    call bad_meshes_are_refused_on_all_ranks()
    call mesh_in_parts()
    call mesh_of_petsc()
    call mesh_from_a_file()
    call boundaries()
  end subroutine

  subroutine reads_back_with_ids_from_1()
    type(shoal_model) :: model
    integer :: n_nodes, n_cells, corners, ids(8), cells(4, 4), other_shape(8, 2), k
    integer(int64) :: wide_nodes, wide_cells, wide_ids(8), wide(4, 4)
    real(dp) :: places(2, 8)

    test_name = 'reads back'
    places(1, :) = basin_x
    places(2, :) = basin_y
    wide = merge(-1, basin_cells, basin_cells == 0)
    call ok(model%create())
    call ok(model%set_mesh(places(1, :), places(2, :), wide))

    call ok(model%mesh_size(n_nodes, n_cells, corners))
    call ok(model%mesh_size(wide_nodes, wide_cells, corners))
    call expect(n_nodes == 8 .and. wide_nodes == 8 .and. n_cells == 4 .and. wide_cells == 4, 'sizes')
    call ok(model%cell_count(k))
    call expect(k == 4 .and. corners == 4, 'owned cells')
    call ok(model%node_ids(ids))
    call ok(model%node_ids(wide_ids))
    call expect(all(ids == [(k, k=1, 8)]) .and. all(wide_ids == ids), 'ids')
    call ok(model%cell_nodes(cells))
    call ok(model%cell_nodes(wide))
    call expect(all(cells == basin_cells) .and. all(wide == basin_cells), 'cells')
    call bad_shape(model%cell_nodes(other_shape))

    call ok(model%get_field('y', places(1, :)))
    call expect(all(near(places(1, :), basin_y)) .and. all(near(places(2, :), basin_y)), 'strided arrays')
    call refused(model%node_ids(ids(:7)), SHOAL_ERROR_ARGUMENT, '7')
    call expect(all(ids == wide_ids), 'a refused call leaves its result alone')
    call ok(model%destroy())
  end subroutine

  subroutine bad_meshes_are_refused_on_all_ranks()
    type(shoal_model) :: model
    test_name = 'bad meshes'
    call ok(model%create_parallel(MPI_COMM_WORLD%MPI_VAL))
    call bad_shape(model%set_mesh(basin_x, basin_y(:merge(7, 8, rank == 0)), basin_cells))
    call bad_shape(model%set_mesh_part([1, 2], basin_x, basin_y, basin_cells))
    call refused(model%set_mesh(basin_x, basin_y, reshape([0, 1, 4], [3, 1])), SHOAL_ERROR_MESH, 'count from 0')
    call ok(model%set_mesh(basin_x(:4), cells=reshape([1, 2, 2, 3, 3, 4], [2, 3])))
    call ok(model%destroy())
  end subroutine

  ! The last rank has the whole mesh, and any other has nothing.
  subroutine mesh_in_parts()
    type(shoal_model) :: model
    integer :: n, k
    test_name = 'parts'
    n = merge(8, 0, rank == ranks - 1)
    call ok(model%create_parallel(MPI_COMM_WORLD))
    call ok(model%set_mesh_part([(k, k=n, 1, -1)], basin_x(n:1:-1), basin_y(n:1:-1), basin_cells(:, :n/2)))
    call expect(size(owned_ids(model)) == n, 'owners')
    call ok(model%set_field('depth', basin_x(owned_ids(model))))
    call expect(near(scalar(model, 'volume'), 4.5_dp), 'the integral of x')
    call ok(model%repartition([(1.0_dp, k=1, n)]))
    call expect(size(owned_ids(model)) == 8/ranks, 'equal shares')
    call expect(near(scalar(model, 'volume'), 4.5_dp), 'the water has moved along')
    call ok(model%destroy())
  end subroutine

  ! PETSc is called through its C interface, since it may have been built without Fortran.
  subroutine mesh_of_petsc()
    use, intrinsic :: iso_c_binding, only: c_int, c_intptr_t
    interface
      integer(c_int) function TSGetDM(ts, dm) bind(c, name='TSGetDM')
        import
        integer(c_intptr_t), value :: ts
        integer(c_intptr_t), intent(out) :: dm
      end function
      integer(c_int) function TSGetSolution(ts, vec) bind(c, name='TSGetSolution')
        import
        integer(c_intptr_t), value :: ts
        integer(c_intptr_t), intent(out) :: vec
      end function
    end interface
    type(shoal_model) :: host, model
    integer(c_intptr_t) :: ts, dm, water
    host = basin('PETSc', 1.0_dp)
    ts = 0
    call ok(host%get_ts(ts))
    call expect(TSGetDM(ts, dm) == 0, 'the DM')
    call expect(TSGetSolution(ts, water) == 0, 'the solution')
    call ok(model%create_parallel(MPI_COMM_WORLD))
    call refused(model%set_dmplex(-2_c_intptr_t), SHOAL_ERROR_ARGUMENT, 'NULL')
    call ok(model%set_dmplex(dm))
    call ok(model%set_vec('depth,,', water))
    call expect(near(scalar(model, 'volume'), 7.5_dp), 'the integral of 1 + x')
    call ok(model%get_vec(',y,', water))
    call ok(model%set_vec(',depth,', water))
    call expect(near(scalar(model, 'volume'), 1.5_dp), 'the integral of y')
    call ok(model%get_ts(water))
    call expect(water /= ts, 'each model has its own TS')
    call ok(model%destroy())
    call ok(host%destroy())
  end subroutine

  subroutine mesh_from_a_file()
    type(shoal_model) :: model
    integer :: file
    real(dp) :: bed(3)
    test_name = 'file'
    if (rank /= 0) return
    open (newunit=file, file=scratch_file('mesh.msh'))
    write (file, '(a)') '$MeshFormat', '2.2 0 8', '$EndMeshFormat', '$Nodes', '3', '1 0 0 -1', '2 500 0 -2', &
      '3 0 500 -3', '$EndNodes', '$Elements', '1', '1 2 2 1 1 1 2 3', '$EndElements'
    flush (file)
    call ok(model%create())
    call refused(model%read_mesh('no such.msh'), SHOAL_ERROR_FILE, 'no such.msh')
    call ok(model%read_mesh(scratch_file('mesh.msh')))
    close (file, status='delete')
    call ok(model%get_field('bed', bed))
    call expect(all(near(bed, [-1.0_dp, -2.0_dp, -3.0_dp])), 'the bed')
    call ok(model%destroy())
  end subroutine

  subroutine boundaries()
    type(shoal_model) :: model
    integer :: n, ids(2)
    real(dp) :: rate, volume, lake(3, 2)

    model = basin('boundaries', 0.0_dp)
    call ok(model%name_boundary('west', [5, 1]))
    call ok(model%name_boundary('east', [4_int64, 8_int64]))
    call ok(model%boundary_node_count('east', n))
    call ok(model%boundary_node_ids('west', ids))
    call expect(n == 2 .and. all(ids == [1, 5]), 'nodes')

    ! The lake's own state outside keeps it at rest; its transpose has as many values.
    lake = spread([1.0_dp, 0.0_dp, 0.0_dp], 2, 2)
    call bad_shape(model%set_boundary_nodes('east', 'state', [4, 8], transpose(lake)))
    call bad_shape(model%set_boundary_series('west', 'state', [0.0_dp, 9.0_dp], transpose(lake)))
    call ok(model%set_boundary_nodes('east', 'state', [4, 8], lake))
    call ok(model%set_boundary_series('west', 'state', [0.0_dp, 9.0_dp], lake))
    call ok(model%advance_to(1.0_dp))
    call expect(near(scalar(model, 'volume'), 3.0_dp), 'at rest')

    call ok(model%set_boundary('east', 'wall'))
    call ok(model%set_boundary('west', 'discharge', [0.25_dp]))
    call ok(model%advance_to(2.0_dp))
    call ok(model%get_boundary_flow('west', rate, volume))
    call expect(near(rate, 0.25_dp) .and. near(volume, 0.25_dp), 'a constant inflow')
    call ok(model%get_condition_flow('west', rate, volume))
    call expect(near(rate, 0.25_dp) .and. near(volume, 0.25_dp), 'all of it under its own condition')
    call ok(model%set_boundary_series('west', 'discharge', [2.0_dp, 4.0_dp], [0.0_dp, 0.5_dp]))
    call ok(model%advance_to(4.0_dp))
    call expect(near(scalar(model, 'volume'), 3.75_dp), 'a rising inflow')

    call ok(model%ramp_boundary('west', 'linear', 5.0_dp, [0.0_dp]))
    call ok(model%advance_to(5.0_dp))
    call expect(near(scalar(model, 'volume'), 4.0_dp), 'a ramp')
    call bad_shape(model%set_boundary_node_series('west', 'normal_discharge', [5.0_dp, 6.0_dp], [1, 5], &
                                                  reshape([0.0_dp, 0.0_dp, 0.1_dp, 0.3_dp], [2, 2, 1])))
    call ok(model%set_boundary_node_series('west', 'normal_discharge', [5.0_dp, 6.0_dp], [1, 5], &
                                           reshape([0.0_dp, 0.0_dp, 0.1_dp, 0.3_dp], [1, 2, 2])))
    call ok(model%advance_to(6.0_dp))
    call ok(model%ramp_boundary('west', 'linear', 7.0_dp, [5, 1], reshape([0.0_dp, 0.0_dp], [1, 2])))
    call ok(model%advance_to(7.0_dp))
    call expect(near(scalar(model, 'volume'), 4.2_dp), 'inflows by node')

    ! Before its ramp the tide is at its mean, which 981 Pa of low pressure raise by 0.1 m.
    call ok(model%set_tide('west', 'M2', [1, 5], spread([1.2_dp, 1.0_dp, 0.0_dp], 2, 2)))
    call ok(model%set_tide('west', 'M2,K1', [1.2_dp, 1.0_dp, 0.0_dp, 1.0_dp, 0.0_dp]))
    call ok(model%set_tide_ramp('west', 100.0_dp, 1.0_dp))
    call ok(model%set_inverted_barometer('west', .true., 100981.0_dp))
    call ok(model%set_field('air_pressure', 1.0e5_dp))
    call ok(model%set_field('linear_friction', 2.0_dp))
    call ok(model%advance_to(40.0_dp))
    call expect(abs(scalar(model, 'volume') - 3.9_dp) < 1.0e-4_dp, 'a tide')
    call ok(model%destroy())
  end subroutine
end module
