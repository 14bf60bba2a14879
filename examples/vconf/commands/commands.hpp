#pragma once

#include "command_line.hpp"

namespace program {

/// Each of these adds the command of its name, and lives in the file of that name.
void add_check(CommandLine& line);
void add_suite(CommandLine& line);
void add_passes(CommandLine& line);
void add_ioco(CommandLine& line);
/// empty, universal, subset and equal.
void add_comparisons(CommandLine& line);
void add_accepts(CommandLine& line);
void add_info(CommandLine& line);
void add_build(CommandLine& line);
void add_monitor(CommandLine& line);
void add_generate(CommandLine& line);
void add_run(CommandLine& line);
void add_learn(CommandLine& line);
void add_convert(CommandLine& line);
void add_draw(CommandLine& line);

}  // namespace program
