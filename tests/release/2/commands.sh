#!/bin/sh
# commands.sh BUILD CMAKE: what the second release adds to the commands, the manifest and the JSON
# is still there.
here=$(cd "$(dirname "$0")" && pwd)
cmake=$2
# shellcheck source=tests/cli/common.sh
. "$here/../../cli/common.sh"
cp "$samples"/* "$here/manifest.json" "$here/stalk.gltf" .
cp -R "$here/files" .

ok() {
    expect 0 "$@"
}

# has_fields JSON LIST...
has_fields() {
    json=$1
    shift
    for list; do
        ok "$cmake" -D "JSON=$json" -D "LIST=$here/fields/$list.txt" -P "$here/../1/fields.cmake"
    done
}

# has_word JSON WORD PATH...
has_word() {
    json=$1
    word=$2
    shift 2
    echo "STRING $*" >word.txt
    ok "$cmake" -D "JSON=$json" -D LIST=word.txt -D "WORD=$word" -P "$here/../1/fields.cmake"
}

# writes COMMAND...: adds the options that every converter gained.
writes() {
    rm -f out.mbj out.h out.json
    ok "$@" --compact --texture-psnr 25,auto --max-texture 16 --names out.h --report out.json \
        -o out.mbj
    ok mbjtool verify out.mbj
    has_fields out.json info report
}

writes md2conv sword.md2 --weapon sword.md2
holds out.h "OUT_MODEL_SWORD = 0"
holds out.h "OUT_CLIP_STAND = 0"
holds out.h "OUT_SKIN_SWORD = 0"
writes ms3dconv squire.ms3d --only-clips wave
writes mbjtool convert stalk.gltf --only-clips tick --fps 15 --scale 2 --max-influences 1 \
    --max-joints 3 --skin red.png --texture-dir . --lods 50%
holds out.h "OUT_JOINT_ROOT = 0"
holds out.h "OUT_PART_STALK = 0"
has_word out.json gltf source_format
writes trextract level1.phd --sound-format qoa
has_fields out.json level report_level
holds out.h "OUT_OBJECT_0_CLIP_ANIM_0 = 0"
ok mbjtool convert stalk.gltf --animations-only -o out.mbj
ok mbjtool convert stalk.gltf --list
ok mbjtool convert level2.tr2 --sfx MAIN.SFX --sound-format wav --no-textures -o out.mbj

# A build without libopus or clang refuses these, but not as a wrong command line.
for line in "convert level1.phd --no-textures --sound-format opus -o out.mbj" \
    "export sword.md2 --compact -o out.html" "export files/vertex.mbj -o out.html"; do
    # shellcheck disable=SC2086 # a list of words
    mbjtool $line >"$out" 2>"$err" || [ $? = 1 ] || fail "$line: $(cat "$err")"
done
ok mbjtool export sword.md2 --compact -o out.h
ok mbjtool export stalk.gltf -o out.glb
ok mbjtool export level2.tr2 --sfx MAIN.SFX --compact --sounds heard
ok ls heard/sample_0.wav
ok mbjtool export files/qoa.mbj --sounds stored
ok test "$(tail -c +45 stored/sample_0.wav | cksum)" = "3894129659 800"

ok mbjtool build manifest.json --report out.json
has_fields out.json batch
holds made/vertex.h "VERTEX_CLIP_RUN = 0"
holds made/vertex.h "VERTEX_WEAPON_CLIP_RUN = 0"
mkdir folder
cp sword.md2 folder/b.md2
echo '{}' >folder/a.gltf
ok mbjtool convert folder -o batch --no-textures --report out.json
has_word out.json skipped assets 0 status

ok mbjtool verify files/*.mbj
for coding in opaque cutout graded lossless; do
    mbjtool info "files/$coding.mbj" --json >out.json
    has_word out.json compact textures 0 format
    has_word out.json "$coding" textures 0 coding
done
mbjtool info files/level4.mbj --json >out.json
has_fields out.json info level
has_word out.json adpcm samples 0 format
has_word out.json qoa samples 1 format
mbjtool info files/level5.mbj --json >out.json
has_word out.json opus samples 0 format
mbjtool info files/level3.mbj --json >out.json
has_word out.json pcm8 samples 0 format
ok mbjtool pose files/scaled.mbj --clip swell --frame 3 -o out.obj
ok mbjtool render files/scaled.mbj --skin autumn --size 16 -o out.png
ok mbjtool render files/level4.mbj --room 0 --size 16 -o out.png
ok mbjtool export files/level1.mbj -o out.glb
