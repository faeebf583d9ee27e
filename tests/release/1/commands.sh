#!/bin/sh
# commands.sh BUILD CMAKE: every command and option of the first release still works, its manifest
# still builds, and its JSON fields are still there.
here=$(cd "$(dirname "$0")" && pwd)
cmake=$2
# shellcheck source=tests/cli/common.sh
. "$here/../../cli/common.sh"
cp "$samples"/* "$here/manifest.json" .
cp -R "$here/files" .
echo '0-3 first' >sword-clips.txt

ok() {
    expect 0 "$@"
}

# has_fields JSON LIST...
has_fields() {
    json=$1
    shift
    for list; do
        ok "$cmake" -D "JSON=$json" -D "LIST=$here/fields/$list.txt" -P "$here/fields.cmake"
    done
}

# has_word JSON WORD PATH...
has_word() {
    json=$1
    word=$2
    shift 2
    echo "STRING $*" >word.txt
    ok "$cmake" -D "JSON=$json" -D LIST=word.txt -D "WORD=$word" -P "$here/fields.cmake"
}

# The functions below add to a command the options that several commands share.
writes() {
    rm -f out.mbj out.json out.d
    ok "$@" --output out.mbj --report out.json --depfile out.d --quiet
    ok mbjtool verify out.mbj
    holds out.d out.mbj
}

packs() {
    writes "$@" --tolerance 1% --simplify 80% --lods 50%,error:20% --fast --normals derive \
        --target software --texture-format rgb565 --max-texture 64 --max-texels 4K,1K --mipmaps
    writes "$@" --no-textures --budget 1M --normals none
}

edits() {
    packs "$@" --fps 15 --scale 0.5 --texture-dir . --skin red.png
}

for command in md2conv ms3dconv trextract mbjtool; do
    for option in -h --help --version; do
        ok "$command" "$option"
    done
done
for command in info pose verify render export convert build; do
    for option in -h --help --version; do
        ok mbjtool "$command" "$option"
    done
done

md2='sword.md2 --weapon sword.md2 --clips sword-clips.txt --only-clips first'
ms3d='squire.ms3d --clips squire-clips.txt --only-clips run,jump --max-influences 2'
level='level2.tr2 --object 0 --static 7 --room 0-1'
# shellcheck disable=SC2086 # each of these is a list of words
{
    edits md2conv $md2
    has_fields out.json info report
    edits ms3dconv $ms3d --max-joints 8
    packs trextract $level --sfx MAIN.SFX --max-joints 2
    edits mbjtool convert $md2
    edits mbjtool convert $ms3d --max-joints 8
    packs mbjtool convert $level --sfx MAIN.SFX --no-sounds

    ok mbjtool export $md2 --fps 15 --scale 2 --skin red.png --texture-dir . -o out.glb
    ok mbjtool export $ms3d --simplify 80% --lods 100 --fast --no-textures -o out.glb
    ok mbjtool export $level --output out.glb --depfile out.d --quiet
}
writes ms3dconv squire.ms3d --animations-only
writes mbjtool convert squire.ms3d --animations-only
writes trextract level1.phd --no-sounds
ok trextract level1.phd --textures atlases --sounds samples -q -o out.mbj
ok ls atlases/texture_0.png samples/sample_0.wav
ok md2conv --list -- sword.md2
ok ms3dconv squire.txt --list -q -o out.mbj
ok trextract level5.trc --list
ok md2conv sword.md2 --target=gles2 --normals=table --report=out.html -o out.h -q
ok mbjtool convert sword.md2 squire.obj --target astc --max-texture 16 -o batch -j 2 --force
ok mbjtool convert sword.md2 --texture-format etc1 -o batch --jobs 1 -q
ok mbjtool convert sword.md2 --texture-format astc6x6 --max-texture 16 -o batch
writes md2conv sword.md2
has_fields out.json textures report_textures

ok mbjtool build manifest.json --report out.json --depfile out.d --jobs 2
has_fields out.json batch
for word in md2 ms3d ms3d-ascii obj tr; do
    holds out.json "\"$word\""
done
ok mbjtool verify made/vertex.mbj made/level.mbj made/squire.mbj --quiet
ok mbjtool build manifest.json -o made -q
ok mbjtool build manifest.json --output elsewhere --force -j 2 --quiet
echo 'not a model' >bad.md2
expect 1 mbjtool convert bad.md2 -o batch --report out.json
has_fields out.json batch_failure
has_word out.json failed assets 0 status
for state in converted unchanged; do
    ok mbjtool convert sword.md2 -o states --report out.json
    has_word out.json "$state" assets 0 status
done
ok ls states/sword.mbj
expect 2 mbjtool convert

ok mbjtool verify files/*.mbj -q
ok mbjtool info files/level.mbj -q --quiet
mbjtool info files/skinned.mbj --json >out.json
has_fields out.json info textures skeleton
has_word out.json skinned models 0 kind
has_word out.json etc1 textures 0 format
mbjtool info files/vertex.mbj --json >out.json
has_word out.json vertex models 0 kind
mbjtool info files/static.mbj --json >out.json
has_word out.json static models 0 kind
mbjtool info files/level.mbj --json >out.json
has_fields out.json level

shows() {
    ok "$@" files/skinned.mbj --model squire --lod 1 --clip run --frame 2.5 -q --quiet
}
shows mbjtool pose --animations files/animations.mbj --output out.obj
shows mbjtool export -o out.obj
ok ls out.mtl out_0.png
shows mbjtool render --skeleton --shading flat --size 32x24 --yaw 30 --pitch 10 --output out.png
ok mbjtool pose files/static.mbj -o -
ok mbjtool export files/vertex.mbj -o out.m3g
ok mbjtool export files/vertex.mbj -o out.h
holds out.h 'unsigned char out_mbj['
ok mbjtool export sword.md2 -o out.h
ok mbjtool convert sword.md2 -o -
ok mbjtool render files/vertex.mbj --sheet --skin red --shading textured --size 16 -o out.png
ok mbjtool render files/vertex.mbj --lods --shading normals --size 16 -o out.png
ok mbjtool render files/level.mbj --room 0 --eye -4608,1024,2560 --no-culling --size 16 -o out.png
