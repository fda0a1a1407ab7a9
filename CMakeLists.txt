cmake_minimum_required(VERSION 3.18...3.30)
project(resqu LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS resqu/_core/*.cpp)
nanobind_add_module(_native NOMINSIZE ${sources})
target_include_directories(_native PRIVATE resqu/_core)
target_compile_options(_native PRIVATE -Wall -Wextra -Wno-missing-field-initializers)

# Intel's Skylake family decodes a jump slowly if it crosses 32 bytes, which costs the token loop a tenth.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-Wa,-mbranches-within-32B-boundaries can_align_branches)
if(can_align_branches)
  target_compile_options(_native PRIVATE -Wa,-mbranches-within-32B-boundaries)
endif()
target_link_libraries(_native PRIVATE Threads::Threads)

install(TARGETS _native LIBRARY DESTINATION resqu/_core)
