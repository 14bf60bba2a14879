# cmake -DFOLDER=... -DOUTPUT=... -P embed.cmake
# Writes a header with each of the folder's scripts, styles and markup as a string: page.css is embedded::page_css.
file(GLOB files ${FOLDER}/*.css ${FOLDER}/*.html ${FOLDER}/*.js)
set(strings "")
foreach(file ${files})
  get_filename_component(name ${file} NAME)
  string(MAKE_C_IDENTIFIER ${name} name)
  file(READ ${file} text)
  string(APPEND strings "inline constexpr std::string_view ${name} = R\"embedded(${text})embedded\";\n\n")
endforeach()
# Unlike WRITE, this leaves an unchanged header alone, so nothing is compiled again.
file(CONFIGURE OUTPUT ${OUTPUT} @ONLY CONTENT [[
#pragma once

#include <string_view>

// NOLINTBEGIN
namespace program::embedded {

@strings@}  // namespace program::embedded
// NOLINTEND
]])
