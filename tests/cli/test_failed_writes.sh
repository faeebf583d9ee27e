#!/bin/sh
# A write that fails leaves what was there.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

is_untouched() {
    [ "$(cat old.mbj)" = old ] || fail "the old output was replaced"
    has_no_temporary_files
}
echo old >old.mbj

expect 1 sh -c 'ulimit -f 1; md2conv sword.md2 -o old.mbj'
holds "$err" "old.mbj: cannot write"
is_untouched

expect 1 md2conv sword.md2 -o old.mbj --report no-such-folder/report.json
is_untouched

ln -s sword.pcx link.mbj
for input in sword.md2 link.mbj; do
    expect 1 md2conv sword.md2 -o "$input"
    holds "$err" "also an input"
done
cmp sword.md2 "$samples/sword.md2"
cmp sword.pcx "$samples/sword.pcx"

# An output could take a closed stream's number, and with it another thread's warnings.
mkdir in
for number in $(seq 600); do
    printf 'mtllib lost\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n' >"in/$number.obj"
done
expect 0 sh -c 'mbjtool convert in -o out -j4 -q 2>&-'
expect 1 grep -rl 'mbjtool: warning' out
expect 1 sh -c 'md2conv sword.md2 -o old.mbj >&-'
holds "$err" "standard output: cannot write"
is_untouched

[ -c /dev/full ] || skip "there is no /dev/full"
expect 1 md2conv sword.md2 -o /dev/full
expect 1 md2conv sword.md2 -o old.mbj --report /dev/full
expect 0 md2conv sword.md2 -o good.mbj
for command in 'md2conv sword.md2 -o old.mbj' 'md2conv sword.md2 --list' 'mbjtool --help' \
    'mbjtool info good.mbj' 'mbjtool verify good.mbj' 'mbjtool convert sword.md2 -o folder'; do
    expect 1 sh -c "$command >/dev/full"
    holds "$err" "standard output: cannot write"
done
is_untouched
