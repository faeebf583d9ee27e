#!/bin/sh
# --names: the header compiles whatever the names hold, agrees with the runtime, and stays current.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

need cc
need c++
cp "$samples"/* .

# compiles HEADER CONDITION
compiles() {
    printf '#include "%s"\n#include "%s"\ntypedef char holds[%s ? 1 : -1];\n' "$1" "$1" "$2" >use.c
    expect 0 cc -std=c99 -Wall -Wextra -Wpedantic -Werror -fsyntax-only use.c
    expect 0 c++ -std=c++11 -Wall -Wextra -Wpedantic -Werror -fsyntax-only -x c++ use.c
}

cat >clips.json <<'END'
[{"name": "run", "first_frame": 0, "frames": 1}, {"name": "Run", "first_frame": 1, "frames": 1},
 {"name": "run 2", "first_frame": 2, "frames": 1}, {"name": "*/ x /* \\", "first_frame": 3, "frames": 1},
 {"name": "\u8d70\u308b", "first_frame": 4, "frames": 1}, {"name": "a??/", "first_frame": 5, "frames": 1},
 {"name": "__\"b\u202e", "first_frame": 6, "frames": 1}]
END
expect 0 md2conv squire.md2 --clips clips.json -o a.mbj --names "3 d_names.h"
compiles "3 d_names.h" "ASSET_3_D_CLIP_RUN == 0 && ASSET_3_D_CLIP_RUN_3 == 1 &&
    ASSET_3_D_CLIP_RUN_2 == 2 && ASSET_3_D_CLIP_X == 3 && ASSET_3_D_CLIP_4 == 4 &&
    ASSET_3_D_CLIP_A == 5 && ASSET_3_D_CLIP_B == 6"
holds "3 d_names.h" '"走る"'

expect 0 md2conv squire.md2 --weapon sword.md2 --skin squire.pcx --skin red.png -o a.mbj --names a.h
compiles a.h "A_MODEL_SQUIRE == 0 && A_MODEL_WEAPON == 1 && A_SKIN_RED == 1 && A_WEAPON_CLIP_STAND == 0"
expect 0 trextract level1.phd -o level.mbj --names level.h
compiles level.h "LEVEL_MODEL_ROOM_0 == 0 && LEVEL_OBJECT_0_CLIP_ANIM_0 == 0"

# Joints and parts have the places that the source gives them.
cat >arm.txt <<'END'
// MilkShape 3D ASCII
Frames: 1
Frame: 1
Meshes: 1
"left hand" 0 -1
3
0 0 0 0 0 0 1
0 1 0 0 0 0 1
0 0 1 0 0 0 1
1
0 0 1
1
0 0 1 2 0 0 0 1
Materials: 0
Bones: 2
"Bip01"
""
0 0 0 0 0 0 0
0
0
"Bip01 L.Hand"
"Bip01"
0 0 0 0 0 0 0
0
0
END
expect 0 mbjtool convert arm.txt -o made --names arm.h
compiles arm.h "ARM_JOINT_BIP01 == 0 && ARM_JOINT_BIP01_L_HAND == 1 && ARM_PART_LEFT_HAND == 0"

# Both outputs, or neither.
expect 1 md2conv sword.md2 -o b.mbj --names missing/b.h
expect 1 md2conv sword.md2 -o missing/b.mbj --names b.h
expect 1 md2conv sword.md2 -o b.h --names b.h
expect 2 md2conv sword.md2 --list --names b.h
expect 2 md2conv sword.md2 -o b.mbj --names b.png
expect 2 mbjtool convert sword.md2 squire.md2 -o made --names b.h
if [ -e b.mbj ] || [ -e b.h ]; then
    fail "an output was left"
fi
has_no_temporary_files

# builds STATUS ASSET
builds() {
    echo "{\"output\": \"out\", \"assets\": [$2]}" >assets.json
    expect "$1" mbjtool build assets.json
}

sword='{"input": "sword.md2", "names": "include/sword.h"}'
builds 0 "$sword"
cp include/sword.h first.h
builds 0 "$sword"
holds "$out" "1 unchanged"
echo edited >include/sword.h
builds 0 "$sword"
expect 0 cmp first.h include/sword.h
rm -r include
builds 0 "$sword"
expect 0 cmp first.h include/sword.h
builds 1 '{"input": "s*.md2", "names": "all.h"}'
holds "$err" all.h
builds 1 '{"input": "sword.md2", "names": "squire.md2"}'
holds "$err" "a C header"
