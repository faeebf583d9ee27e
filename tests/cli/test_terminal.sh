#!/bin/sh
# A terminal gets a progress bar, and no control codes but line ends.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

need script
script -qec true /dev/null >/dev/null </dev/null || skip "there is no terminal to be had"
mkdir in
cp sword.md2 "in/$(printf 'a\033]0;b\007').md2"
cp sword.md2 in/c.md2

expect 0 script -qec 'mbjtool convert in -o out' /dev/null </dev/null
holds "$out" "100% 2 of 2"
holds "$out" "warning: in/a?]0;b?.md2"
lacks "$out" "out/c.mbj"
tr -d '\r\n -~' <"$out" >codes
is_empty codes

expect 0 script -qec 'mbjtool convert in -o out --quiet' /dev/null </dev/null
is_empty "$out"

cp "$samples/level1.phd" "$samples/squire.md2" "$samples/squire.pcx" .
for command in trextract 'mbjtool export'; do
    expect 0 script -qec "$command level1.phd --compact -o a.h" /dev/null </dev/null
    for stage in "encoding sounds" "encoding textures" packing verifying; do
        holds "$out" "% $stage"
    done
done
expect 0 trextract level1.phd --compact -o a.mbj
lacks "$err" "%"

# One bar crosses the whole conversion in small steps, and never goes back.
small='squire.md2 --compact --only-clips run --max-texture 64'
for options in '-o a.mbj' '-o folder' '--simplify 50% --fast --budget 3K -o a.mbj'; do
    expect 0 script -qec "mbjtool convert $small $options" /dev/null </dev/null
    tr '\r' '\n' <"$out" | sed -n 's/^\[[# ]*\] *\([0-9]*\)%.*/\1/p' >shares
    expect 0 sort -nc shares
    expect 0 test "$(sort -u shares | wc -l)" -ge 20
done

expect 0 mbjtool convert in -o out --force
holds "$out" "out/c.mbj"
lacks "$err" "100%"
