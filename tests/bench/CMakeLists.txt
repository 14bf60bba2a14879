vconf_require(benchmark)

file(GLOB sources CONFIGURE_DEPENDS *_bench.cpp)
add_executable(vconf_bench ${sources})
target_link_libraries(vconf_bench PRIVATE vconf_strict benchmark::benchmark benchmark::benchmark_main)
target_include_directories(vconf_bench PRIVATE ${PROJECT_SOURCE_DIR}/tests)
set_target_properties(vconf_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(vconf_learning_cost learning_cost.cpp)
target_link_libraries(vconf_learning_cost PRIVATE vconf_strict)
target_include_directories(vconf_learning_cost PRIVATE ${PROJECT_SOURCE_DIR}/tests)
set_target_properties(vconf_learning_cost PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
