cmake_minimum_required(VERSION 3.22)
project(Host C)

include(FetchContent)
FetchContent_Declare(Shoal GIT_REPOSITORY ${SHOAL_URL} GIT_TAG ${SHOAL_COMMIT})
FetchContent_MakeAvailable(Shoal)
add_executable(c_host minimal.c)
target_link_libraries(c_host PRIVATE Shoal::shoal)
