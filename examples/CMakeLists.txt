# Each file here is a short program that exits 0, and each has a target and a test of its own.
vconf_require(nlohmann_json)

if(VCONF_BUILD_TESTS)
  # They take far longer to optimize than to run.
  add_compile_options($<$<CONFIG:Release>:-O0>)
endif()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example_${name} ${source})
  target_link_libraries(example_${name} PRIVATE vconf_strict nlohmann_json::nlohmann_json)
  target_compile_definitions(example_${name} PRIVATE VCONF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(example_${name} PROPERTIES OUTPUT_NAME ${name})
  if(VCONF_BUILD_TESTS)
    add_test(NAME example_${name} COMMAND example_${name} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(example_${name} PROPERTIES LABELS example)
  endif()
endforeach()

add_subdirectory(sqlite)

if(VCONF_BUILD_TESTS)
  add_test(NAME postgres COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/postgres/run.sh $<TARGET_FILE:vconf_program>)
  set_tests_properties(postgres PROPERTIES LABELS example SKIP_RETURN_CODE 77)
endif()
