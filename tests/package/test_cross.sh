#!/bin/sh
# A game for another CPU compiles the installed sources, and converts with this machine's tools.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

need qemu-aarch64
install_mbj
configure_game -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 \
    -DCMAKE_C_COMPILER="$(command -v aarch64-linux-gnu-gcc)" -DCMAKE_EXE_LINKER_FLAGS=-static \
    -DCMAKE_FIND_ROOT_PATH=/usr/aarch64-linux-gnu -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=ONLY \
    -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY -Dmbj_DIR="$prefix/share/cmake/mbj"
converts level1.phd squire.md2 sword.md2
plays qemu-aarch64 build/game
