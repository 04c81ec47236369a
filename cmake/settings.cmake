set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Kind of build" FORCE)
  endif()
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

# One translation unit a folder makes a first build several times quicker. clang-tidy takes one a
# target, so names with internal linkage must be unique within a target.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set(CMAKE_UNITY_BUILD ON)
endif()
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

# So that the static libraries can go into a plug-in, at no cost to calls within them.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition -Wall -Wextra)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC bug 105329: a false alarm on "text" + std::string.
  add_compile_options(-Wno-restrict)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # In a unity build, GCC takes the anonymous namespaces of source files for those of headers.
  add_compile_options(-Wno-subobject-linkage)
elseif(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  # std::stable_sort in GCC 12's library calls a function that the same library deprecates.
  add_compile_options(-Wno-deprecated-declarations)
endif()
if(EXPRESSDB_WARNINGS_AS_ERRORS)
  add_compile_options(-Werror)
endif()
