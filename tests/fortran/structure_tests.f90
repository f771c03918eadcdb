! Structures, crests, sections and line sources.
module structure_tests
  use checks
  implicit none

  real(dp), parameter :: across_x(2) = [1.5_dp, 1.5_dp], across_y(2) = [0, 1], ends_x(2) = [0, 3], ends_y(2) = [0, 0]

contains

  subroutine test_structures()
    call test_walls_hold()
    call test_flows_add_up()
  end subroutine

  real(dp) function crossed(model)
    type(shoal_model), intent(in) :: model
    real(dp) :: rate
    call ok(model%get_section_flow('middle', rate, crossed))
  end function

  subroutine test_walls_hold()
    type(shoal_model) :: model
    model = basin('walls hold', -0.25_dp)
    call ok(model%set_section('middle', across_x, across_y))
    call ok(model%set_crests([2, 6], [3, 7], [5.0_dp, 5.0_dp]))
    call bad_shape(model%set_crests([2, 6], [3], [5.0_dp, 5.0_dp]))
    call ok(model%advance_to(1.0_dp))
    call expect(abs(crossed(model)) < 1e-14_dp, 'crests hold')
    call ok(model%set_weir('gate', across_x, across_y, [5.0_dp]))
    call bad_shape(model%set_weir_series('gate', across_x, across_y, [0.0_dp, 9.0_dp], [5.0_dp]))
    call ok(model%set_weir_series('gate', across_x, across_y, [1.0_dp, 2.0_dp, 3.0_dp], &
                                  reshape([5, 6, 5, 6, 0, 0]*1.0_dp, [2, 3]), 1.1_dp))
    call ok(model%advance_to(2.0_dp))
    call expect(abs(crossed(model)) < 1e-14_dp, 'a closed gate holds')
    call ok(model%advance_to(3.0_dp))
    call expect(crossed(model) > 0.01_dp, 'an open gate does not')
    call ok(model%destroy())
  end subroutine

  subroutine test_flows_add_up()
    type(shoal_model) :: model
    type(shoal_output) :: output
    real(dp) :: rate, by_pipe, by_pump, given
    model = basin('flows add up', -0.25_dp)
    call ok(model%set_weir('wall', across_x, across_y, [5.0_dp]))
    call ok(model%set_section('middle', across_x, across_y))
    call ok(model%set_culvert('pipe', ends_x, ends_y, 'diameter=0.1'))
    call ok(model%set_pump('pump', ends_x, ends_y, 'discharge=0.01'))
    call ok(model%set_line_source('spring', [0.5_dp, 0.5_dp], across_y, [real(dp) ::], [0.02_dp]))
    call ok(model%output_flows(scratch_file('flows.csv'), output))
    call ok(model%advance_to(2.0_dp))
    call ok(model%get_structure_flow('pipe', rate, by_pipe))
    call ok(model%get_structure_flow('pump', rate, by_pump))
    call ok(model%get_source_flow('spring', rate, given))
    call expect(by_pipe > 0 .and. near(by_pump, 0.02_dp) .and. near(given, 0.04_dp), 'the volumes')
    call expect(near(crossed(model), by_pipe + by_pump), 'the section counts both')
    call ok(model%remove_structure('pipe'))
    call refused(model%get_structure_flow('pipe', rate, by_pipe), SHOAL_ERROR_NAME, 'wall, pump')
    call ok(model%destroy())
    if (rank == 0) call expect(index(take_file(scratch_file('flows.csv')), 'structure:pump:rate') > 0, 'the columns')
  end subroutine
end module
