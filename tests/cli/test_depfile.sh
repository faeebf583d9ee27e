#!/bin/sh
# Make and Ninja read the depfiles, and convert again when a texture changes.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

need make
need ninja
# shellcheck disable=SC2016
skins='my $kins #1: 100% é'
mkdir "$skins"
mv sword.pcx "$skins"
export skins
echo '{"output": "out", "assets": [{"input": "sword.md2", "texture-dir": "'"$skins"'"}]}' >assets.json

cat >Makefile <<'END'
all: one.mbj all.json
one.mbj: ; md2conv sword.md2 --texture-dir "$$skins" -o $@ --depfile $@.d
all.json: ; mbjtool build assets.json --report $@ --depfile $@.d
-include *.d
END
cat >build.ninja <<'END'
rule one
  command = md2conv sword.md2 --texture-dir "$$skins" -o $out --depfile $out.d
  depfile = $out.d
rule all
  command = mbjtool build assets.json --report $out --depfile $out.d
  depfile = $out.d
build one.mbj: one
build all.json: all
END

for tool in make ninja; do
    rm -f one.mbj all.json ./*.d
    touch -t 200101010000 "$skins/sword.pcx"
    expect 0 "$tool"
    expect 0 "$tool"
    lacks "$out" "sword.md2"
    lacks "$out" "converted"
    touch -t 203701010000 "$skins/sword.pcx"
    expect 0 "$tool"
    holds "$out" "> one.mbj"
    holds "$out" "0 converted, 1 unchanged"
done

# A failed batch writes its report, which Make must not take for a success.
touch -t 200101010000 "$skins/sword.pcx"
echo 'not a model' >sword.md2
rm all.json
expect 2 make all.json
expect 2 make all.json
cp "$samples/sword.md2" .
expect 0 make all.json
expect 0 make all.json
lacks "$out" "converted"
