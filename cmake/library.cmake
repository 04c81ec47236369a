# Compiles each folder of a target as one unit, so that a change recompiles only its neighbours.
function(expressdb_unite_by_folder target)
  if(EXPRESSDB_UNITE_TARGETS)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Links a library that most runs never call. The shared one would slow the start of a program; the
# static one cannot go into a plug-in.
function(expressdb_link_seldom_used target name)
  find_library(${name}_SHARED_LIBRARY ${name} REQUIRED)
  find_library(${name}_STATIC_LIBRARY NAMES lib${name}.a ${name} REQUIRED)
  set(is_program "$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>")
  target_link_libraries(${target}
    INTERFACE "$<IF:${is_program},${${name}_STATIC_LIBRARY},${${name}_SHARED_LIBRARY}>")
endfunction()

# expressdb_library(NAME [PUBLIC library...] [PRIVATE library...] [EXCLUDE regex])
#
# Makes ExpressDB::NAME of every .cpp file under the calling folder. Public headers are in its
# include/ folder; private ones are included by their path from the project's root.
function(expressdb_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "EXCLUDE" "PUBLIC;PRIVATE")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  if(arg_EXCLUDE)
    list(FILTER sources EXCLUDE REGEX "${arg_EXCLUDE}")
  endif()
  set(target expressdb_${name})
  add_library(${target} STATIC ${sources})
  expressdb_unite_by_folder(${target})
  add_library(ExpressDB::${name} ALIAS ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE ${PROJECT_SOURCE_DIR})
  target_link_libraries(${target} PUBLIC ${arg_PUBLIC} PRIVATE fmt::fmt ${arg_PRIVATE})
  set_property(GLOBAL APPEND PROPERTY EXPRESSDB_LIBRARIES ${target})
endfunction()
