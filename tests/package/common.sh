# shellcheck shell=sh
# Sourced by each test, whose argument is the build folder. It leaves the test in a copy of the
# example game, on a path with a space, and with no MBJ program on the PATH.
source=$(cd "$(dirname "$0")/../.." && pwd)
plain_path=$PATH
# shellcheck source=tests/cli/common.sh
. "$source/tests/cli/common.sh"
PATH=$plain_path

need ninja
prefix="$scratch/my prefix"
cp -R "$source/examples/game" "$scratch/my game"
cd "$scratch/my game" || exit
cp -R "$samples" art

install_mbj() {
    expect 0 cmake --install "$build" --prefix "$prefix"
}

# configure_game CMAKE_OPTION...
configure_game() {
    expect 0 cmake -S . -B build -G Ninja -DCMAKE_MAKE_PROGRAM="$(command -v ninja)" \
        -DCMAKE_C_FLAGS="-Wall -Wextra -Werror" "$@"
}

# converts NAME...: a build converts those sources, and no others.
converts() {
    expect 0 cmake --build build
    converted=$(sed -n 's/.*Converting //p' "$out" | sort | xargs)
    [ "$converted" = "$*" ] || fail "it converted \"$converted\", not \"$*\""
}

# change FILE: makes it newer than all that has been built, however coarse the clock.
change() {
    touch "$scratch/now"
    until [ -n "$(find "$1" -newer "$scratch/now")" ]; do
        touch "$1"
    done
}

# plays COMMAND...: the game runs, and the squire leaves the ground when he jumps.
plays() {
    expect 0 "$@" build/assets/squire.mbj jump
    triangles=$(od -An -j32 -N4 -tu4 art/squire.md2 | xargs) # from the MD2's header
    holds "$out" "squire: $triangles triangles, 2 skins"
    holds "$out" "red, level 0: 32768 bytes in format 0x9274" # 256 x 256 as ETC2
    awk 'NR == 2 { first = $NF } / ms: / && $NF > first * 1.1 { rose = 1 } END { exit !rose }' \
        "$out" || fail "the squire does not jump: $(cat "$out")"
}
