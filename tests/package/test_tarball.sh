#!/bin/sh
# A game builds from the unpacked tarball, and a changed skin reconverts just its own asset.
# shellcheck source=tests/package/common.sh
. "$(dirname "$0")/common.sh"

expect 0 cpack --config "$build/CPackConfig.cmake" -G TGZ -B "$scratch/packages"
mkdir "$prefix"
tar -xzf "$scratch"/packages/mbj-*.tar.gz -C "$prefix" --strip-components 1
rm -r "$scratch/packages"

for program in md2conv ms3dconv trextract mbjtool; do
    expect 0 "$prefix/bin/$program" --version
    holds "$prefix/share/man/man1/$program.1" ".TH"
done
# A page that is a plain copy may hold a short path such as /src by chance.
grep -rIlF -e "$source" -e "$build" "$prefix" | while read -r file; do
    cmp -s "$file" "$source/${file#"$prefix/share/doc/mbj/"}" || fail "$file names the checkout"
done

find "$prefix/share/doc/mbj" -name '*.md' | while read -r page; do
    grep -oE '\]\([^)#:]+[)#]' "$page" | sed 's/^..//; s/.$//' | while read -r link; do
        [ -e "$(dirname "$page")/$link" ] || fail "$page links to $link, which is not installed"
    done
done

configure_game -DCMAKE_PREFIX_PATH="$prefix"
converts level1.phd squire.md2 sword.md2
[ ! -e build/mbj-runtime ] || fail "the runtime was compiled, though its library is installed"
plays build/game
converts

change art/red.png # named by an option
converts squire.md2
change art/sword.pcx # named only within the model
converts sword.md2
converts

PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name mbj.pc)")
export PKG_CONFIG_PATH
eval "expect 0 cc main.c $(pkg-config --cflags --libs mbj) -o with-pkg-config"
plays ./with-pkg-config
