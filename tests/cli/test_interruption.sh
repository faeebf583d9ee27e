#!/bin/sh
# A report that goes to a pipe holds the program between writing and renaming.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

mkfifo pipe

echo old >sword.mbj
md2conv sword.md2 -o sword.mbj --report pipe -q &
wait_for '*.tmp'
kill -KILL $!
expect 137 wait $!
[ "$(cat sword.mbj)" = old ] || fail "a kill in mid-write replaced the output"
rm .mbj-*.tmp

# A signal that can be caught waits for the write.
md2conv sword.md2 -o sword.mbj --report pipe -q &
wait_for '*.tmp'
kill -TERM $!
cat pipe >report.json
expect 143 wait $!
expect 0 mbjtool verify sword.mbj
has_no_temporary_files

# A batch leaves whole files, and the next run keeps them.
mkdir in
for number in $(seq 12); do
    cp "$samples/squire.md2" "in/$number.md2"
done
mbjtool convert in -o out -j2 --no-textures --only-clips run --report pipe -q &
wait_for 1.mbj
kill -TERM $!
wait $! && fail "the run was not interrupted"
has_no_temporary_files
expect 0 mbjtool verify out/*.mbj
expect 0 mbjtool convert in -o out --no-textures --only-clips run
lacks "$out" in/1.md2
