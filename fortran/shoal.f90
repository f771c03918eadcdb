! Shoal for Fortran 2008: a twin of every call in shoal.h and petsc.h, which document them.
!
! - shoal_set_field(model, ...) is model%set_field(...), and shoal_view_get(view, ...) is view%get(...).
! - Each is a function that returns the status; shoal_last_error() gives the message.
! - Arrays bring their own lengths. Ids and list positions count from 1. Integers have 32 or 64 bits.
!
! This file and the .inc files beside it need nothing else to compile, not even MPI's modules.
module shoal
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: shoal_model, shoal_view, shoal_snapshot, shoal_output, shoal_progress
  public :: shoal_version, shoal_last_error

  integer, parameter, public :: SHOAL_OK = 0, SHOAL_ERROR_ARGUMENT = 1, SHOAL_ERROR_NAME = 2, &
    SHOAL_ERROR_ORDER = 3, SHOAL_ERROR_MESH = 4, SHOAL_ERROR_FILE = 5, SHOAL_ERROR_STEP = 6, &
    SHOAL_CANCELLED = 7, SHOAL_ERROR_MEMORY = 8, SHOAL_ERROR_INTERNAL = 9

  integer, parameter :: dp = c_double, sp = c_float, i32 = c_int32_t, i64 = c_int64_t

  ! The MPI standard fixes this definition, and bind(c) types that are defined alike are the same type.
  type, bind(c) :: MPI_Comm
    integer(c_int) :: MPI_VAL
  end type

  abstract interface
    ! Called after each step of an advance; .true. cancels it. `context` is what set_progress got.
    logical function shoal_progress(time, context)
      import
      real(dp), intent(in) :: time
      class(*), intent(inout) :: context
    end function
  end interface

  type :: no_context
  end type
  type(no_context), target :: nothing

  type :: progress_binding
    procedure(shoal_progress), pointer, nopass :: callback => null()
    class(*), pointer :: context => null()
  end type

  type :: shoal_view
    type(c_ptr), private :: handle = c_null_ptr
    integer(i64), private :: row_length = 0 ! nx of a grid
  contains
    procedure, private :: view_get, view_get_2d, view_set, view_set_2d, view_coverage, view_coverage_2d
    generic :: get => view_get, view_get_2d
    generic :: set => view_set, view_set_2d
    generic :: coverage => view_coverage, view_coverage_2d
    procedure :: destroy => view_destroy
  end type

  type :: shoal_snapshot
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: restore => snapshot_restore
    procedure :: destroy => snapshot_destroy
  end type

  type :: shoal_output
    type(c_ptr), private :: handle = c_null_ptr
  contains
    procedure :: write => output_write
    procedure :: destroy => output_destroy
  end type

  ! A handle, as in C: a copy refers to the same model, and only destroy frees it.
  type :: shoal_model
    type(c_ptr), private :: handle = c_null_ptr
    type(progress_binding), pointer, private :: progress => null()
  contains
    procedure :: create, destroy, set_option, get_option, list_attribute, read_mesh
    procedure :: set_boundary, set_source, set_source_series, get_boundary_flow, get_source_flow
    procedure :: get_condition_flow
    procedure :: get_scalar, set_time, step, advance_to, set_progress
    procedure :: view_points, snapshot_create, save_checkpoint, load_checkpoint
    procedure :: repartition, set_dmplex, get_vec, set_vec, get_ts
    procedure :: output_fields, output_gauges, output_budget

    procedure, private :: set_field_0d, set_field_1d, set_field_2d, get_field_1d, get_field_2d
    procedure, private :: set_field_0d_single, set_field_1d_single, set_field_2d_single
    procedure, private :: get_field_1d_single, get_field_2d_single
    generic :: set_field => set_field_0d, set_field_1d, set_field_2d
    generic :: set_field => set_field_0d_single, set_field_1d_single, set_field_2d_single
    generic :: get_field => get_field_1d, get_field_2d, get_field_1d_single, get_field_2d_single

    procedure :: name_points, get_points
    procedure, private :: point_count_32, point_count_64, set_points_0d, set_points_1d
    generic :: point_count => point_count_32, point_count_64
    generic :: set_points => set_points_0d, set_points_1d
    procedure :: set_weir, set_culvert, set_pump, remove_structure, get_structure_flow
    procedure :: set_section, get_section_flow, set_line_source, output_flows
    procedure, private :: weir_series, weir_series_1d, set_crests_32, set_crests_64
    generic :: set_weir_series => weir_series, weir_series_1d
    generic :: set_crests => set_crests_32, set_crests_64

    procedure, private :: create_on_integer, create_on_comm, boundary_series, boundary_series_1d
    generic :: create_parallel => create_on_integer, create_on_comm
    generic :: set_boundary_series => boundary_series, boundary_series_1d

    procedure, private :: list_count_64, list_name_64, set_mesh_64, set_mesh_part_64, mesh_size_64
    procedure, private :: list_count_32, list_name_32, set_mesh_32, set_mesh_part_32, mesh_size_32
    generic :: list_count => list_count_32, list_count_64
    generic :: list_name => list_name_32, list_name_64
    generic :: set_mesh => set_mesh_32, set_mesh_64
    generic :: set_mesh_part => set_mesh_part_32, set_mesh_part_64
    generic :: mesh_size => mesh_size_32, mesh_size_64

    procedure, private :: node_count_64, node_ids_64, cell_count_64, cell_nodes_64
    procedure, private :: node_count_32, node_ids_32, cell_count_32, cell_nodes_32
    generic :: node_count => node_count_32, node_count_64
    generic :: node_ids => node_ids_32, node_ids_64
    generic :: cell_count => cell_count_32, cell_count_64
    generic :: cell_nodes => cell_nodes_32, cell_nodes_64

    procedure, private :: name_boundary_64, boundary_node_count_64, boundary_node_ids_64, boundary_nodes_64
    procedure, private :: name_boundary_32, boundary_node_count_32, boundary_node_ids_32, boundary_nodes_32
    generic :: name_boundary => name_boundary_32, name_boundary_64
    generic :: boundary_node_count => boundary_node_count_32, boundary_node_count_64
    generic :: boundary_node_ids => boundary_node_ids_32, boundary_node_ids_64
    generic :: set_boundary_nodes => boundary_nodes_32, boundary_nodes_64
    procedure, private :: boundary_node_series_32, boundary_node_series_64, ramp_whole, ramp_nodes_32, ramp_nodes_64
    procedure, private :: tide_whole, tide_nodes_32, tide_nodes_64, tide_series_32, tide_series_64
    generic :: set_boundary_node_series => boundary_node_series_32, boundary_node_series_64
    generic :: ramp_boundary => ramp_whole, ramp_nodes_32, ramp_nodes_64
    generic :: set_tide => tide_whole, tide_nodes_32, tide_nodes_64, tide_series_32, tide_series_64
    procedure :: set_tide_ramp, set_inverted_barometer

    procedure, private :: advance_to_steady_64, view_nodes_64, view_grid_64, view_polygons_64
    procedure, private :: advance_to_steady_32, view_nodes_32, view_grid_32, view_polygons_32
    generic :: advance_to_steady => advance_to_steady_32, advance_to_steady_64
    generic :: view_nodes => view_nodes_32, view_nodes_64
    generic :: view_grid => view_grid_32, view_grid_64
    generic :: view_polygons => view_polygons_32, view_polygons_64
  end type

  ! Faults that only Fortran can see go to the library as impossible lengths. It then refuses the call on
  ! all ranks, as it does any other, and shoal_last_error puts the fault into words.
  integer(i64), parameter :: sizes_differ = -1000000001, needs_64_bits = -1000000002

  include 'shoal_c_calls.inc'

contains

  include 'shoal_arguments.inc'
  include 'shoal_model.inc'
  include 'shoal_fields.inc'
  include 'shoal_mesh.inc'
  include 'shoal_coasts.inc'
  include 'shoal_coupling.inc'
  include 'shoal_points.inc'
  include 'shoal_petsc.inc'
  include 'shoal_structures.inc'
  include 'shoal_32_bits.inc'

end module
