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

expect 0 mbjtool convert in -o out --force
holds "$out" "out/c.mbj"
lacks "$err" "100%"
