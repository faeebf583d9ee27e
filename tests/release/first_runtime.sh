#!/bin/sh
# first_runtime.sh BUILD CC: builds the first release's runtime from the git history. It must find
# the same facts in today's plain files as today's runtime does, and refuse compact ones as newer.
here=$(cd "$(dirname "$0")" && pwd)
cc=$2
# shellcheck source=tests/cli/common.sh
. "$here/../cli/common.sh"

RELEASE_1=5cb1537
git -C "$here/../.." archive -o "$PWD/first.tar" $RELEASE_1 runtime ||
    skip "this checkout lacks the first release's commit"
tar -xf first.tar
cat >open.c <<'END'
#include <stdio.h>
#include "mbj.h"

int main(void) {
    static unsigned char data[65536];
    mbj_file file;
    return mbj_open(&file, data, fread(data, 1, sizeof data, stdin)) != MBJ_ERROR_NEWER;
}
END
expect 0 "$cc" -Iruntime -c runtime/*.c
expect 0 "$cc" -Iruntime -o game "$here"/1/game/*.c ./*.o -lm
expect 0 "$cc" -Iruntime -o is_newer open.c ./*.o

# plays SOURCE OPTION...
plays() {
    expect 0 mbjtool convert "$@" --max-texture 32 -o plain.mbj
    expect 0 ./game plain.mbj "$here/1/files/animations.mbj"
    cp "$out" facts.txt
    expect 0 "$build/tests/bin/release_1_game" plain.mbj "$here/1/files/animations.mbj" facts.txt
    expect 0 mbjtool convert "$@" --max-texture 32 --compact -o compact.mbj
    expect 0 ./is_newer <compact.mbj
    expect 1 ./is_newer <plain.mbj
}

plays "$samples/squire.md2" --weapon sword.md2 --only-clips run,jump --lods 50% --fast
plays "$samples/squire.ms3d" --only-clips stand,run --max-joints 6
plays "$samples/overlap.phd"
plays "$samples/level4.tr4"
