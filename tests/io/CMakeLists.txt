shoal_add_test(io LINK shoal_core SOURCES text_input.cpp every_format.cpp gmsh.cpp sms_2dm.cpp adcirc.cpp selafin.cpp
               ugrid.cpp split_face.cpp degrees.cpp)
