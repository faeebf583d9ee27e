#!/bin/sh
# The arguments of mbj_add_assets(), here under Make.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

need make
install_mbj

# write_project LINE...: it asks for release 1, as a game written against that does.
write_project() {
    printf '%s\n' "cmake_minimum_required(VERSION 3.10)" "project(game C)" \
        "find_package(mbj 1 CONFIG REQUIRED)" "add_executable(game count.c)" \
        "target_link_libraries(game mbj::runtime)" "$@" >CMakeLists.txt
}

# configure STATUS
configure() {
    expect "$1" cmake -S . -B build -G "Unix Makefiles" -DCMAKE_PREFIX_PATH="$prefix"
}

cat >count.c <<'END'
#include <mbj.h>
#include <squire.h>

int main(void) {
    mbj_file file;
    mbj_open(&file, squire_mbj, sizeof squire_mbj);
    return file.model_count;
}
END

write_project "mbj_add_assets(game EMBED FILES art/squire.md2 OPTIONS --weapon=art/sword.md2)" \
    "mbj_add_assets(game FILES art/squire.obj DESTINATION data/props)"
configure 0
converts squire.md2 squire.obj
expect 2 build/game # the body and its weapon
[ "$(ls -A build/data/props)" = squire.mbj ] || fail "the destination has $(ls -A build/data/props)"
converts
change art/squire.mtl
converts squire.obj

write_project "mbj_add_assets(game EMBED FILES art/squire.md2)" \
    "mbj_add_assets(game FILES art/squire.glb DESTINATION data/heroes)"
configure 0
converts squire.glb squire.md2
expect 1 build/game

write_project "mbj_add_assets(game FILES art/squire.md2 art/squire.ms3d)"
configure 1
holds "$err" DESTINATION

# Two sources of one name, and a wrong clip that does not compile.
mkdir knight orc
cp art/squire.md2 knight/tris.md2
cp art/sword.md2 orc/tris.md2
printf '%s\n' '#include <knight_names.h>' 'int main(void) { return KNIGHT_CLIP_STAND; }' >count.c
write_project "mbj_add_assets(game FILES knight/tris.md2 OUTPUT knight NAMES DESTINATION cast)" \
    "mbj_add_assets(game FILES orc/tris.md2 OUTPUT orc.mbj DESTINATION cast)"
configure 0
converts tris.md2 tris.md2
expect 0 build/game
[ "$(echo build/cast/*)" = "build/cast/knight.mbj build/cast/orc.mbj" ] || fail "$(ls build/cast)"
converts
write_project "mbj_add_assets(game FILES knight/tris.md2 OUTPUT knight NAMES OPTIONS --only-clips run)"
configure 0
expect 2 cmake --build build
holds "$err" KNIGHT_CLIP_STAND

write_project "mbj_add_assets(game FILES knight/tris.md2 orc/tris.md2 OUTPUT knight)"
configure 1
holds "$err" "OUTPUT names one file"

write_project "mbj_add_assets(game art/squire.md2)"
configure 1
holds "$err" "usage: mbj_add_assets"
