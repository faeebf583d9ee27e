# shellcheck shell=sh
# What the scripts share. They source this from the project's root.

cores=$(getconf _NPROCESSORS_ONLN)
export CMAKE_BUILD_PARALLEL_LEVEL="${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}"
export CTEST_PARALLEL_LEVEL="${CTEST_PARALLEL_LEVEL:-$cores}"
export CMAKE_GENERATOR="${CMAKE_GENERATOR:-Ninja}" # a folder that is already set up keeps its own

# Prints a command and runs it.
show() {
    printf '\n$ %s\n' "$*"
    "$@"
}

fail() {
    echo "$0: $*" >&2
    exit 1
}

# For the scripts that compile the runtime as a game would, without CMake.
export RUNTIME_WARNINGS="-Werror -Wall -Wextra -Wpedantic -Wshadow -Wvla -Wconversion
    -Wsign-conversion -Wcast-qual -Wundef"
