add_executable(shoal-paper main.cpp channel.cpp problems.cpp finite_volumes.cpp results.cpp)
target_link_libraries(shoal-paper PRIVATE Shoal::shoal)
set_target_properties(shoal-paper PROPERTIES UNITY_BUILD ON)
