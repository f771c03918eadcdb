program fortran_tests
  use checks
  use mesh_tests
  use model_tests
  use coupling_tests
  use structure_tests
  implicit none

  call MPI_Init()
  call MPI_Comm_rank(MPI_COMM_WORLD, rank)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks)
  call test_meshes()
  call test_models()
  call test_coupling()
  call test_structures()
  call MPI_Finalize()
end program
