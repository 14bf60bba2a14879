# shellcheck shell=bash
# Sourced by the run scripts: finds what is missing, installs it where apt can, and builds.
# All that it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
missing=()

# need_program PROGRAM PACKAGE
need_program() {
  command -v "$1" > /dev/null || missing+=("$2")
}

# need_file PATTERN PACKAGE...
need_file() {
  compgen -G "$1" > /dev/null || missing+=("${@:2}")
}

# need_header PACKAGE HEADER...: any one of the headers will do.
need_header() {
  local package=$1 header
  shift
  for header in "$@"; do
    printf '#if !__has_include(<%s>)\n#error\n#endif\n' "$header" | "${CXX:-c++}" -E -x c++ - &> /dev/null && return
  done
  missing+=("$package")
}

# Without apt, CMake fetches pinned releases of the libraries, and names any tool that it lacks.
install_missing() {
  ((${#missing[@]} > 0)) || return 0
  local as_root=()
  ((EUID == 0)) || as_root=(sudo)
  if command -v apt-get > /dev/null && command -v "${as_root[0]:-env}" > /dev/null; then
    echo "Installing with apt: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
      < /dev/null > /dev/null || echo "apt could not install them; going on without." >&2
  else
    echo "Missing, and apt cannot be used here: ${missing[*]}. CMake will fetch the libraries among them." >&2
  fi
  missing=()
}

need_program_dependencies() {
  need_program "${CXX:-g++}" g++
  need_program cmake cmake
  need_program make make
  # The compiler is what looks for the headers.
  install_missing
  # Debian's `c++` may be clang 14, which cannot compile GCC 12's ranges.
  if command -v g++ > /dev/null; then export CXX=${CXX:-g++}; fi
  need_header libfmt-dev fmt/format.h
  need_header libcli11-dev CLI/CLI.hpp
  need_header nlohmann-json3-dev nlohmann/json.hpp
  need_header libtomlplusplus-dev toml++/toml.h
  need_header libre2-dev re2/re2.h
}

# build TARGET [CMAKE OPTION...]
build() {
  local target=$1
  shift
  cmake -S "$root" -B "$root/build" -DCMAKE_BUILD_TYPE=Release --log-level=NOTICE "$@" >&2
  cmake --build "$root/build" --target "$target" --parallel "$(getconf _NPROCESSORS_ONLN)" >&2
}
