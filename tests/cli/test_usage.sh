#!/bin/sh
# Help, versions, man pages and exit statuses.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

for command in md2conv ms3dconv trextract mbjtool 'mbjtool info' 'mbjtool pose' 'mbjtool verify' \
    'mbjtool render' 'mbjtool export' 'mbjtool convert' 'mbjtool build'; do
    # shellcheck disable=SC2086
    set -- $command
    expect 0 "$@" --version --quiet
    holds "$out" "MBJ format 2"
    expect 2 "$@"
    is_empty "$out"
    holds "$err" "$command --help"
    expect 0 "$@" --help
    holds "$out" "Usage: $command "
    holds "$out" "Examples:"
    sed 's/\\-/-/g' "$build/man/man1/$1.1" >page
    grep -o -- '--[a-z][a-z-]*' "$out" | while read -r option; do
        holds page "$option"
    done
    if command -v groff >/dev/null; then
        expect 0 groff -man -ww -z -Tascii "$build/man/man1/$1.1"
        is_empty "$err"
    fi
done

expect 0 md2conv sword.md2 -o sword.mbj --quiet
is_empty "$out"
is_empty "$err"
expect 0 md2conv sword.md2 -o -
cmp "$out" sword.mbj
md2conv sword.md2 -o /dev/stdout | cmp - sword.mbj
echo earlier >log
md2conv sword.md2 -o sword.mbj --report /dev/stdout >>log
holds log earlier
holds log source_bytes

head -c 1000 sword.md2 >short.md2
expect 1 md2conv short.md2 -o short.mbj
holds "$err" "md2conv: short.md2: "
[ "$(wc -l <"$err")" -eq 1 ] || fail "the message is not one line"
[ ! -e short.mbj ] || fail "an output was left"

rm sword.pcx
expect 0 md2conv sword.md2 -o bare.mbj -q
holds "$err" "md2conv: warning: sword.md2: "
