# expressdb_add_schema(TARGET target SCHEMA schema... [NAMESPACE name] [PREFIX folder] [FETCH])
#
# Generates the C++ classes of an EXPRESS schema, to be included as <[PREFIX/]NAMESPACE.hpp>. An
# existing target is linked with them; otherwise TARGET becomes a static library of them.
# A schema is a file, a folder, or a name in the library. FETCH lets the build download one that is
# published and not at hand.
function(expressdb_add_schema)
  cmake_parse_arguments(PARSE_ARGV 0 arg "FETCH" "TARGET;NAMESPACE;PREFIX" "SCHEMA")
  if(NOT arg_TARGET OR NOT arg_SCHEMA OR arg_UNPARSED_ARGUMENTS OR arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "usage: expressdb_add_schema(TARGET target SCHEMA schema... "
                        "[NAMESPACE name] [PREFIX folder] [FETCH])")
  endif()

  set(schemas)
  set(inputs)
  set(names)
  foreach(written IN LISTS arg_SCHEMA)
    cmake_path(ABSOLUTE_PATH written NORMALIZE OUTPUT_VARIABLE schema)
    get_source_file_property(is_generated "${schema}" GENERATED)
    # A folder of sources may well be called after its schema.
    file(GLOB_RECURSE files CONFIGURE_DEPENDS "${schema}/*.[eE][xX][pP]")
    if(written MATCHES "^[A-Za-z0-9_]+(\\.[0-9_]+)?$" AND NOT is_generated AND NOT files
       AND (IS_DIRECTORY "${schema}" OR NOT EXISTS "${schema}"))
      list(APPEND names "${written}")
      list(APPEND schemas "${written}")
      continue()
    endif()
    string(REGEX REPLACE "(.)/$" "\\1" schema "${schema}")
    list(APPEND schemas "${schema}")
    if(IS_DIRECTORY "${schema}")
      list(APPEND inputs ${files})
    else()
      list(APPEND inputs "${schema}")
    endif()
  endforeach()

  if(NOT arg_NAMESPACE)
    list(GET schemas 0 first)
    set(arg_NAMESPACE "${first}")
    if(NOT first IN_LIST names)
      cmake_path(GET first STEM LAST_ONLY arg_NAMESPACE)
    endif()
    string(MAKE_C_IDENTIFIER "${arg_NAMESPACE}" arg_NAMESPACE)
    string(TOLOWER "${arg_NAMESPACE}" arg_NAMESPACE)
    string(REGEX REPLACE "^_" "x_" arg_NAMESPACE "${arg_NAMESPACE}")
  endif()
  string(REPLACE "::" "_" stem "${arg_NAMESPACE}")

  set(library ${arg_TARGET})
  if(TARGET ${arg_TARGET})
    set(library ${arg_TARGET}_${stem}_generated)
    # Not target_link_libraries, whose plain and keyword forms cannot be mixed on one target.
    get_target_property(type ${arg_TARGET} TYPE)
    if(NOT type STREQUAL "INTERFACE_LIBRARY")
      set_property(TARGET ${arg_TARGET} APPEND PROPERTY LINK_LIBRARIES ${library})
    endif()
    set_property(TARGET ${arg_TARGET} APPEND PROPERTY INTERFACE_LINK_LIBRARIES ${library})
  endif()

  set(root "${CMAKE_CURRENT_BINARY_DIR}/generated/${library}")
  cmake_path(APPEND root "${arg_PREFIX}" ${stem} OUTPUT_VARIABLE output)
  cmake_path(GET output PARENT_PATH folder)
  set(options)
  set(by_name)
  if(names)
    if(arg_FETCH)
      list(APPEND options --fetch)
    endif()
    list(APPEND options --names "${output}.hpp")
    # Where no program or other file of the build can be taken for the name.
    file(MAKE_DIRECTORY "${root}")
    set(by_name WORKING_DIRECTORY "${root}" DEPFILE "${output}.hpp.d")
  endif()
  add_custom_command(
    OUTPUT "${output}.hpp" "${output}.cpp"
    COMMAND ExpressDB::expressdb-compile ${options} "${folder}" "${arg_NAMESPACE}" ${schemas}
    DEPENDS ExpressDB::expressdb-compile ${inputs}
    ${by_name}
    COMMENT "Generating the classes of ${arg_NAMESPACE}"
    VERBATIM)

  add_library(${library} STATIC "${output}.hpp" "${output}.cpp")
  set_target_properties(${library} PROPERTIES UNITY_BUILD OFF POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${library} PUBLIC "$<BUILD_INTERFACE:${root}>")
  target_link_libraries(${library} PUBLIC ExpressDB::runtime)
endfunction()
