#!/bin/sh
# commands.sh BUILD: the options that the second release adds still work, and its manifest builds.
here=$(cd "$(dirname "$0")" && pwd)
# shellcheck source=tests/cli/common.sh
. "$here/../../cli/common.sh"
cp "$samples"/* "$here/manifest.json" .

expect 0 md2conv squire.md2 --compact --texture-psnr 30 -o compact.mbj --names squire.h
expect 0 mbjtool verify compact.mbj
expect 0 trextract level1.phd --compact --sound-format qoa -o level.mbj
expect 0 mbjtool export level.mbj --sounds heard
expect 0 ls heard/sample_0.wav
expect 0 mbjtool build manifest.json
expect 0 cmp compact.mbj made/squire.mbj
expect 0 cmp level.mbj made/level1.mbj
expect 0 cmp squire.h made/squire.h
holds squire.h "SQUIRE_CLIP_STAND = 0"

expect 0 mbjtool export "$here/files/qoa.mbj" --sounds stored
expect 0 test "$(tail -c +45 stored/sample_0.wav | cksum)" = "3894129659 800"
