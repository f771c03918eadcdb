cmake_minimum_required(VERSION 3.22)
project(Host C Fortran)

find_package(Shoal 1.0 REQUIRED COMPONENTS fortran)
add_executable(c_host minimal.c)
target_link_libraries(c_host PRIVATE Shoal::shoal)
add_executable(fortran_host minimal.f90)
target_link_libraries(fortran_host PRIVATE Shoal::fortran)
