#!/bin/sh
# The Debian package depends on the package of every library that its programs load.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

need dpkg-shlibdeps
expect 0 cpack --config "$build/CPackConfig.cmake" -G DEB -B "$scratch/packages"
expect 0 dpkg-deb --extract "$scratch"/packages/mbj_*.deb "$prefix"
dpkg-deb --field "$scratch"/packages/mbj_*.deb Depends | tr ',|' '[\n*]' | awk '{ print $1 }' >depends

readelf --dynamic "$prefix"/usr/bin/* | sed -n 's/.*NEEDED.*\[\(.*\)\]/\1/p' | sort -u >libraries
holds libraries libcjson
while read -r library; do
    dpkg-query --search "*/$library" | cut -d : -f 1 >owners
    grep -qxFf owners depends || fail "nothing provides $library in: $(xargs <depends)"
done <libraries

configure_game -DCMAKE_PREFIX_PATH="$prefix/usr"
converts level1.phd squire.md2 sword.md2
plays build/game
