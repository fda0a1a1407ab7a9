cmake_minimum_required(VERSION 3.18...3.30)
project(resqu LANGUAGES CXX)

set(RESQU_SANITIZE "" CACHE STRING "Sanitizers, as for -fsanitize. They turn on the assertions and the fuzzers.")

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS resqu/_core/*.cpp)
file(GLOB_RECURSE bindings CONFIGURE_DEPENDS resqu/_core/bindings/*.cpp)
list(REMOVE_ITEM sources ${bindings})

# All that does not know Python. The module and the fuzzers link it, and inherit its public options.
add_library(core OBJECT ${sources})
target_include_directories(core PUBLIC resqu/_core)
target_compile_options(core PUBLIC -Wall -Wextra -Wno-missing-field-initializers -fno-stack-protector)
target_link_libraries(core PUBLIC Threads::Threads)

# Intel's Skylake family decodes a jump slowly if it crosses 32 bytes, which costs the token loop a tenth.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-Wa,-mbranches-within-32B-boundaries can_align_branches)
if(can_align_branches)
  target_compile_options(core PUBLIC -Wa,-mbranches-within-32B-boundaries)
endif()

# From Python 3.12 on, one module serves all later versions.
nanobind_add_module(_native NOMINSIZE STABLE_ABI ${bindings})
target_link_libraries(_native PRIVATE core)

# Most of a file's compile time goes into its headers, so each folder is compiled as one unit.
foreach(source IN LISTS sources bindings)
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()
set_target_properties(core _native PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
target_compile_options(_native PRIVATE -O2)
foreach(library nanobind-static nanobind-static-abi3)
  if(TARGET ${library})
    set_target_properties(${library} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    target_compile_options(${library} PRIVATE -O2)
  endif()
endforeach()

install(TARGETS _native LIBRARY DESTINATION resqu/_core)

# The module holds compiled code of nanobind, and of the hash table inside it, so a wheel carries both notices.
if(SKBUILD_METADATA_DIR)
  get_filename_component(nanobind_root ${nanobind_DIR} DIRECTORY)
  file(GLOB notices ${nanobind_root}-*.dist-info/licenses/LICENSE ${nanobind_root}-*.dist-info/LICENSE)
  list(APPEND notices ${nanobind_root}/LICENSE)  # where a checkout of nanobind has it
  list(GET notices 0 notice)
  install(FILES ${notice} DESTINATION ${SKBUILD_METADATA_DIR}/licenses/nanobind)

  file(READ ${nanobind_root}/ext/robin_map/include/tsl/robin_map.h header)
  string(FIND "${header}" "#ifndef" end_of_notice)
  string(SUBSTRING "${header}" 0 ${end_of_notice} notice)
  file(WRITE ${CMAKE_BINARY_DIR}/robin-map/LICENSE "${notice}")
  install(FILES ${CMAKE_BINARY_DIR}/robin-map/LICENSE DESTINATION ${SKBUILD_METADATA_DIR}/licenses/robin-map)
endif()

if(RESQU_SANITIZE)
  target_compile_options(core PUBLIC -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS
                                     -fsanitize=${RESQU_SANITIZE} -fno-sanitize-recover=all)
  target_link_options(core PUBLIC -fsanitize=${RESQU_SANITIZE})
  if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
    add_subdirectory(tests/fuzz EXCLUDE_FROM_ALL)
  endif()
endif()
