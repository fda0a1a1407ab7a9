# A program fuzz_TARGET for each target of scripts/fuzz.

function(add_fuzzer target harness)
  add_executable(fuzz_${target} fuzz_${harness}.cpp)
  target_compile_definitions(fuzz_${target} PRIVATE ${ARGN})
  target_link_libraries(fuzz_${target} PRIVATE core)
  target_link_options(fuzz_${target} PRIVATE -fsanitize=fuzzer)
endfunction()

foreach(dialect ascii binary qute)
  add_fuzzer(${dialect} trace DIALECT=${dialect})
endforeach()
add_fuzzer(threads trace)
add_fuzzer(aiger aiger)
add_fuzzer(qdimacs qdimacs)
add_fuzzer(qcir qcir)
add_fuzzer(netlist netlist)
add_fuzzer(lrat lrat)
