#!/usr/bin/env bash
# usage: tests/fuzz/run.sh SECONDS [TARGET...]
# Fuzzes each parser under ASan and UBSan, starting from the project's own files. A failing input is left in build/fuzz;
# once it is mended, move it to tests/fuzz/inputs/TARGET, which the unit tests replay.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../.."
seconds=$1
shift
(($# > 0)) || set -- vpa ats nwa dot aut txt mata guess pattern suite log rules

mkdir -p build/fuzz
clang++-19 -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS -fsanitize=fuzzer,address,undefined \
  -fno-sanitize-recover=all -Iinclude -Itests tests/fuzz/fuzzer.cpp -lfmt -o build/fuzz/fuzzer

# Watching for use after return makes each exception slow, and most inputs end in one.
export ASAN_OPTIONS=detect_stack_use_after_return=0
status=0
for target in "$@"; do
  mkdir -p "build/fuzz/$target"
  VCONF_FUZZ_TARGET=$target build/fuzz/fuzzer -max_total_time="$seconds" -max_len=2048 -timeout=10 \
    -artifact_prefix="build/fuzz/$target-" "build/fuzz/$target" tests/fuzz/inputs examples/models \
    examples/specifications tests/data \
    &> "build/fuzz/$target.log" || status=1
  echo "$target: $(tail -n 1 "build/fuzz/$target.log")"
done
exit $status
