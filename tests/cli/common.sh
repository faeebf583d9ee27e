# shellcheck shell=sh
# Sourced by each test, whose argument is the build folder. It leaves the test in an empty folder.
set -eu

build=$(cd "$1" && pwd)
samples=$build/samples
PATH=$build/bin:$PATH
scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
out=$scratch/stdout
err=$scratch/stderr
mkdir "$scratch/work"
cd "$scratch/work"
cp "$samples/sword.md2" "$samples/sword.pcx" .

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

skip() {
    echo "skipped: $*"
    exit 77
}

need() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
}

# expect STATUS COMMAND...: what it prints is left in $out and $err.
expect() {
    wanted=$1
    shift
    status=0
    "$@" >"$out" 2>"$err" || status=$?
    [ "$status" = "$wanted" ] || fail "$* ended with $status, not $wanted: $(cat "$out" "$err")"
}

# holds FILE TEXT
holds() {
    grep -qF -- "$2" "$1" || fail "no \"$2\" in: $(cat "$1")"
}

lacks() {
    ! grep -qF -- "$2" "$1" || fail "\"$2\" is in: $(cat "$1")"
}

is_empty() {
    [ ! -s "$1" ] || fail "expected nothing, not: $(cat "$1")"
}

has_no_temporary_files() {
    [ -z "$(find . -name '*.tmp')" ] || fail "a temporary file was left"
}

# wait_for PATTERN: until a file of that name is somewhere below.
wait_for() {
    until [ -n "$(find . -name "$1" 2>/dev/null)" ]; do
        sleep 0.01
    done
}
