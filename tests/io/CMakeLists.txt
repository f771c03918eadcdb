shoal_add_test(io LINK shoal_core SOURCES text_input.cpp every_format.cpp gmsh.cpp sms_2dm.cpp adcirc.cpp selafin.cpp
               ugrid.cpp grid_mapping.cpp split_face.cpp degrees.cpp)
shoal_add_test(mesh_files LINK shoal_core shoal RANKS 1 2 SOURCES through_the_api.cpp)
