# The quick ways of scripts/check-install. A sanitized library cannot be linked by a plain compiler.
if(SHOAL_FORTRAN AND NOT SHOAL_SANITIZE)
  shoal_add_run(install COMMAND ${PROJECT_SOURCE_DIR}/scripts/check-install --build ${PROJECT_BINARY_DIR}
                find-package pkg-config petsc-host fortran-source)
endif()
