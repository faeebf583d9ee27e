#!/bin/sh
# Release 1's game builds against the single header and source alone, and plays as it did.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

install_mbj
release=$source/tests/release/1
mkdir single
cp "$prefix/share/mbj/single/mbj.h" "$prefix/share/mbj/single/mbj.c" single
strict="-Wall -Wextra -Wpedantic -Wshadow -Werror"

# shellcheck disable=SC2086 # a list of flags
expect 0 cc -std=c99 $strict -c single/mbj.c
expect 0 cc -Isingle "$release"/game/*.c mbj.o -lm -o game
for file in "$release"/files/*.mbj; do
    expect 0 ./game "$file" "$release/files/animations.mbj" "${file%.mbj}.txt"
done

# The least runtime loads vertex animation, and says why it refuses the rest.
expect 0 cc -DMBJ_VERTEX_ANIMATION_ONLY -Isingle single/mbj.c "$source/tests/package/load.c" -o load
expect 0 ./load "$release/files/vertex.mbj"
holds "$out" "no error"
for file in "$release/files/skinned.mbj" "$release/files/vertex_table.mbj" \
    "$source/tests/release/2/files/patches.mbj"; do
    expect 0 ./load "$file"
    holds "$out" "not built in"
done

# Each of these takes other branches among the headers.
for flags in -Os -DMBJ_NO_SIMD -DMBJ_VERTEX_ANIMATION_ONLY "-x c++ -std=c++20"; do
    # shellcheck disable=SC2086 # lists of flags
    expect 0 cc $strict $flags -fsyntax-only single/mbj.c
done
if command -v aarch64-linux-gnu-gcc >/dev/null; then
    # shellcheck disable=SC2086 # a list of flags
    expect 0 aarch64-linux-gnu-gcc $strict -fsyntax-only single/mbj.c
fi
