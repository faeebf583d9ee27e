#!/bin/sh
# A folder that may not be written to.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

# Root may write anywhere, unless it gives that up.
set -- env
if [ "$(id -u)" = 0 ]; then
    need setpriv
    set -- setpriv --inh-caps -dac_override --bounding-set -dac_override
fi
mkdir locked
echo old >locked/sword.mbj
chmod a-w locked
"$@" true || skip "privileges cannot be dropped here"
! "$@" touch locked/probe 2>/dev/null || skip "permissions are not enforced here"

expect 1 "$@" md2conv sword.md2 -o locked/sword.mbj
holds "$err" "locked/sword.mbj: cannot write"
expect 1 "$@" mbjtool convert sword.md2 -o locked
holds "$err" "1 of 1 failed"
[ "$(cat locked/sword.mbj)" = old ] || fail "the old output was replaced"
