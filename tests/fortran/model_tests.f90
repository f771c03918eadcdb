module model_tests
  use checks
  implicit none
  private
  public :: test_models

contains

  subroutine test_models()
    call strings_and_lists()
    call dead_models_are_refused()
    call fields_of_any_shape_and_precision()
    call time_and_sources()
    call sets_of_points()
    call progress()
  end subroutine

  subroutine strings_and_lists()
    type(shoal_model) :: model
    character(20) :: key, value
    character(3) :: short
    integer :: major, minor, patch, n

    call ok(shoal_version(major, minor, patch))
    call expect(major == 1 .and. min(minor, patch) >= 0, 'version')
    model = basin('strings', 0.0_dp)
    key = 'scheme'
    value = repeat('?', len(value))
    call ok(model%get_option(key, value))
    call expect(value == 'mcl-sde', 'blank padding')
    short = '???'
    call refused(model%get_option(key, short), SHOAL_ERROR_ARGUMENT, 'needs')
    call expect(short == '???', 'no cut text')
    call ok(model%set_option(key, 'low  '))
    call ok(model%get_option(key, short))
    call expect(short == 'low', 'text that just fits')
    call refused(model%set_option('schema', 'low'), SHOAL_ERROR_NAME, 'time_scheme')

    call ok(model%name_boundary('west', [1, 5]))
    call ok(model%list_count('boundaries', n))
    call ok(model%list_name('boundaries', 1, value))
    call expect(n == 1 .and. value == 'west', 'lists count from 1')
    call ok(model%list_attribute('fields', 'depth', 'units', value))
    call expect(value == 'm', 'units')
    call ok(model%destroy())
  end subroutine

  subroutine fields_of_any_shape_and_precision()
    type(shoal_model) :: model
    real(dp) :: table(4, 2), list(8)
    real :: single_table(4, 2), single_list(8)

    model = basin('fields', 0.0_dp)
    call ok(model%set_field('depth', 2.0_dp))
    call expect(near(scalar(model, 'volume'), 6.0_dp), 'a scalar')
    call ok(model%set_field('depth', 0.5))
    call expect(near(scalar(model, 'volume'), 1.5_dp), 'a single scalar')
    call refused(model%set_field('depth', -1.0), SHOAL_ERROR_ARGUMENT, 'negative')
    call ok(model%destroy())

    call ok(model%create())
    call refused(model%set_field('depth', 1.0), SHOAL_ERROR_ORDER, 'mesh')
    call ok(model%set_mesh(basin_x, basin_y, basin_cells))
    call ok(model%get_field('x', table))
    call expect(all(near(table(:, 2), basin_x(5:))), 'a table is read in element order')
    call ok(model%set_field('bed', table(4:1:-1, :)))
    call ok(model%get_field('bed', single_list))
    call expect(all(near(real(single_list, dp), 3 - basin_x)), 'a section of a table')
    call ok(model%set_field('manning', single_list))
    call ok(model%get_field('manning', single_table))
    call ok(model%set_field('depth', 2*single_table))
    call ok(model%get_field('depth', list))
    call expect(all(near(list, 6 - 2*basin_x)), 'single precision')
    call refused(model%set_field('depth', single_table(:3, :)), SHOAL_ERROR_ARGUMENT, '6')
    call ok(model%destroy())
  end subroutine

  subroutine sets_of_points()
    type(shoal_model) :: model
    real(dp) :: volumes(2)
    integer :: n

    model = basin('points', 0.0_dp)
    call bad_shape(model%name_points('wells', [0.5_dp, 2.5_dp], [0.5_dp, 0.5_dp], radii=[1.0_dp]))
    call ok(model%name_points('wells', [2.5_dp, 0.5_dp], [0.5_dp, 0.5_dp]))
    call ok(model%point_count('wells', n))
    call expect(n == 2, 'each rank has its own points')
    call ok(model%set_points('wells', 'discharge', 0.1_dp))
    call ok(model%advance_to(0.1_dp))
    call ok(model%set_points('wells', 'discharge', [0.2_dp, -0.3_dp]))
    call ok(model%advance_to(0.2_dp))
    call ok(model%get_points('wells', 'volume', volumes))
    call expect(all(near(volumes, [0.03_dp, -0.02_dp])), 'volumes')
    call ok(model%destroy())
  end subroutine

  subroutine dead_models_are_refused()
    type(shoal_model) :: model, copy
    integer :: status
    call refused(model%step(), SHOAL_ERROR_ARGUMENT, 'model')
    model = basin('dead models', 0.0_dp)
    call ok(model%set_progress(third_step))
    copy = model
    call ok(model%destroy())
    call ok(model%destroy())
    call refused(copy%step(), SHOAL_ERROR_ARGUMENT, 'destroyed')
    status = copy%destroy() ! Must not free the callback's binding again.
  end subroutine

  subroutine time_and_sources()
    type(shoal_model) :: model
    real(dp) :: rate, volume, residual

    model = basin('time and sources', 0.0_dp)
    residual = 1
    call ok(model%advance_to_steady(1e-10_dp, 5, residual))
    call expect(residual < 1e-10_dp, 'a lake is steady')
    call ok(model%set_time(10.0_dp))
    call ok(model%step())
    call expect(near(scalar(model, 'time') - scalar(model, 'time_step'), 10.0_dp), 'one step')

    call ok(model%set_time(0.0_dp))
    call ok(model%set_source('pipe', 1.0_dp, 0.0_dp, 0.0_dp, 0.5_dp))
    call bad_shape(model%set_source_series('spring', 2.0_dp, 1.0_dp, 0.0_dp, [0.0_dp, 2.0_dp], [0.0_dp]))
    call ok(model%set_source_series('spring', 2.0_dp, 1.0_dp, 0.0_dp, [0.0_dp, 2.0_dp], [0.0_dp, 0.25_dp]))
    call ok(model%advance_to(2.0_dp))
    call ok(model%get_source_flow('pipe', rate, volume))
    call expect(near(rate, 0.5_dp) .and. near(volume, 1.0_dp), 'the pipe')
    call expect(near(scalar(model, 'volume'), 4.25_dp), 'both sources')
    call ok(model%destroy())
  end subroutine

  ! Counts steps in its context, and cancels at the third. With no context it cancels at once.
  logical function third_step(time, context) result(cancel)
    real(dp), intent(in) :: time
    class(*), intent(inout) :: context
    call expect(time > 0, 'the time in a callback')
    cancel = .true.
    select type (context)
    type is (integer)
      context = context + 1
      cancel = context == 3
    end select
  end function

  subroutine progress()
    type(shoal_model) :: model
    integer, target :: calls

    model = basin('progress', 0.1_dp)
    calls = 0
    call ok(model%set_progress(third_step, calls))
    call refused(model%advance_to(5.0_dp), SHOAL_CANCELLED, 'shoal_advance_to')
    call expect(nint(scalar(model, 'steps')) == 3, 'cancelled at the third step')
    call ok(model%set_progress(third_step))
    call refused(model%advance_to(5.0_dp), SHOAL_CANCELLED, 'shoal_advance_to')
    call expect(nint(scalar(model, 'steps')) == 4, 'cancelled at once')
    call ok(model%set_progress())
    call ok(model%advance_to(5.0_dp))
    call expect(calls == 3, 'the context is forgotten')
    call ok(model%destroy())
  end subroutine
end module
