if(NOT EXPRESSDB_BUILD_PYTHON)
  return()
endif()

find_package(Python REQUIRED COMPONENTS Interpreter)
file(GLOB modules CONFIGURE_DEPENDS test_*.py)
foreach(module IN LISTS modules)
  cmake_path(GET module STEM name)
  add_test(NAME pytest.${name} COMMAND ${Python_EXECUTABLE} -m pytest -q -rs ${module}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  # pytest's status when a whole module is skipped, as that of Spark is without PySpark.
  set_tests_properties(pytest.${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 5
                       ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
  if(name MATCHES "_long_")
    set_tests_properties(pytest.${name} PROPERTIES LABELS long TIMEOUT 7200)
  endif()
endforeach()
