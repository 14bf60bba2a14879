#!/usr/bin/env bash
# Gets what is missing, builds vconf, and prints the first table of docs/performance.md. Arguments go to compare.py.
set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/../../examples/packages.sh"

need_program_dependencies
need_program python3 python3
need_header libboost1.81-dev boost/unordered/unordered_flat_map.hpp
install_missing

build vconf_program
exec python3 "$root/tests/bench/compare.py" "$root/build/vconf" "$@"
