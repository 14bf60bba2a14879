#!/usr/bin/env bash
# Gets what is missing, builds the tests and runs them through CTest. Arguments go to CMake.
# The tests labelled slow, which compile other programs against the library, are left to .ci/run.
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/../examples/packages.sh"

need_program_dependencies
need_header catch2 catch2/catch.hpp catch2/catch_all.hpp
need_header libsqlite3-dev sqlite3.h
need_program python3 python3
need_program dot graphviz
need_program sqlite3 sqlite3
install_missing

build all -DVCONF_BUILD_TESTS=ON "$@"
ctest --test-dir "$root/build" --label-exclude slow --parallel "$(getconf _NPROCESSORS_ONLN)" --output-on-failure
