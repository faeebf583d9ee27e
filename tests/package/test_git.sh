#!/bin/sh
# A game fetches the runtime from a git URL, with none of the tools' dependencies.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

need git
repository=$scratch/mbj
mkdir "$repository"
cp -R "$source/CMakeLists.txt" "$source/cmake" "$source/runtime" "$source/lib" "$source/tools" \
    "$source/adapters" "$repository"
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1
unset GIT_DIR GIT_INDEX_FILE GIT_WORK_TREE # which a git hook would have set
git -C "$repository" init --quiet --initial-branch main
git -C "$repository" add .
git -C "$repository" -c user.name=test -c user.email=test@example.com commit --quiet -m Release

expect 1 cmake -S . -B no-tool -G Ninja -DMBJ_GIT_URL="file://$repository" -DMBJ_TOOL=OFF
holds "$err" MBJ_BUILD_TOOLS

# No library, header or package can be found, and there is no C++ compiler.
configure_game -DMBJ_GIT_URL="file://$repository" -DMBJ_TOOL="$build/bin/mbjtool" \
    -DCMAKE_FIND_ROOT_PATH="$scratch/nothing" -DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY \
    -DCMAKE_FIND_ROOT_PATH_MODE_INCLUDE=ONLY -DCMAKE_FIND_ROOT_PATH_MODE_PACKAGE=ONLY \
    -DCMAKE_CXX_COMPILER=false
lacks build/CMakeCache.txt PKG_CONFIG
holds build/CMakeCache.txt "MBJ_INSTALL:BOOL=OFF"
converts level1.phd squire.md2 sword.md2
plays build/game
change art/sword.pcx
converts sword.md2
