vconf_require(CLI11)
vconf_require(nlohmann_json)
vconf_require(tomlplusplus)
vconf_require(re2)
find_package(Threads REQUIRED)

# The report page's files become strings. That is done while configuring, so that clang-tidy needs no build.
file(GLOB page_files CONFIGURE_DEPENDS page/*.css page/*.html page/*.js)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_files})
execute_process(COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/page
                        -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/page/embedded.hpp -P ${PROJECT_SOURCE_DIR}/.cmake/embed.cmake
                COMMAND_ERROR_IS_FATAL ANY)

# The objects are a target of their own, so that they can be compiled with a standard library that RE2 was not built on.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(vconf_program_objects OBJECT ${sources})
target_include_directories(vconf_program_objects PRIVATE . ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(vconf_program_objects PUBLIC vconf_strict CLI11::CLI11 nlohmann_json::nlohmann_json
                                                   tomlplusplus::tomlplusplus re2::re2 Threads::Threads)

add_executable(vconf_program)
target_link_libraries(vconf_program PRIVATE vconf_program_objects)
set_target_properties(vconf_program PROPERTIES OUTPUT_NAME vconf RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The commands share most of their code, so they compile far sooner as one unit. CLI11 compiles beside it.
option(VCONF_UNITY_PROGRAM "Compile the program's commands as one unit" ON)
set_target_properties(vconf_program_objects PROPERTIES UNITY_BUILD ${VCONF_UNITY_PROGRAM} UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(command_line.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
