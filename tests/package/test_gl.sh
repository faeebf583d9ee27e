#!/bin/sh
# A game builds with the OpenGL adapter: as four copied files, and through the package.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

pkg-config --exists glesv2 || skip "OpenGL ES 2 is not installed"
install_mbj

# Without a context, it can only show that a missing object is refused.
cat >main.c <<'END'
#include <mbj_gl.h>

int main(void) {
    return mbj_gl_play(mbj_gl_spawn(NULL, NULL), "run", 0);
}
END

cp -R "$prefix/share/mbj/single" single
expect 0 cc -std=c99 -Wall -Wextra -Wpedantic -Wshadow -Werror -Isingle main.c single/mbj.c \
    single/mbj_gl.c -lGLESv2 -lm -o copied
expect 0 ./copied

printf '%s\n' "cmake_minimum_required(VERSION 3.21)" "project(game C)" \
    "find_package(mbj 2 CONFIG REQUIRED)" "add_executable(game main.c)" \
    "target_link_libraries(game mbj::gl GLESv2)" >CMakeLists.txt
configure_game -DCMAKE_PREFIX_PATH="$prefix"
expect 0 cmake --build build
expect 0 build/game
