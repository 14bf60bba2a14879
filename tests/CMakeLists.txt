vconf_require(Catch2)
find_package(Threads REQUIRED)

add_library(vconf_test_main STATIC support/main.cpp)
target_link_libraries(vconf_test_main PUBLIC vconf_strict Catch2::Catch2 Threads::Threads)
target_include_directories(vconf_test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(vconf_test_main PUBLIC VCONF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# The tests take longer to optimize fully than to run. At this level, g++ 12 warns falsely of its own std::stop_source.
set(lightly_optimized "$<$<CONFIG:Release>:-Og;$<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>>")
target_compile_options(vconf_test_main PUBLIC "${lightly_optimized}")

add_custom_target(unit_tests)
set(VCONF_TEST_FILTER "" CACHE STRING "The unit tests to run, as Catch2 selects them; all by default")

# One program for each folder of the library. Its files compile as one unit, since they share most of their code.
foreach(folder detail model view search construct conformance rules testing learn io)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE vconf_test_main)
    set_target_properties(${folder}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
    add_dependencies(unit_tests ${folder}_tests)
    add_test(NAME ${folder} COMMAND ${folder}_tests ${VCONF_TEST_FILTER})
    set_tests_properties(${folder} PROPERTIES LABELS unit)
  endif()
endforeach()

add_executable(concurrent_read threads/concurrent_read.cpp)
target_link_libraries(concurrent_read PRIVATE vconf_strict Threads::Threads)
target_compile_options(concurrent_read PRIVATE "${lightly_optimized}")
add_test(NAME concurrent_read COMMAND concurrent_read)

# The program, and the project as a package, are tested from outside, as their users see them.
find_package(Python3 REQUIRED COMPONENTS Interpreter)
function(add_script_tests folder label)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/test_*.py)
  set(environment VCONF=$<TARGET_FILE:vconf_program> PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/program)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    string(REPLACE "test_" "${folder}_" name ${name})
    add_test(NAME ${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(${name} PROPERTIES LABELS ${label} ENVIRONMENT "${environment}")
  endforeach()
endfunction()
add_script_tests(program program)
add_script_tests(project slow)

# Named here so that clang-tidy sees it; fuzz/run.sh links it with libFuzzer.
add_library(fuzz_entry OBJECT EXCLUDE_FROM_ALL fuzz/fuzzer.cpp)
target_link_libraries(fuzz_entry PRIVATE vconf_test_main)
