#!/bin/sh
# The same bytes from a path with spaces and accents, in a locale with a decimal comma.
# shellcheck source=tests/cli/common.sh
. "$(dirname "$0")/common.sh"

convert() {
    expect 0 md2conv sword.md2 --scale 1.5 --tolerance 0.75% -o sword.mbj --report report.json
    expect 0 mbjtool pose sword.mbj --clip run --frame 0.5 -o pose.obj
}
convert
mkdir "épée de fer"
cp sword.md2 sword.pcx "épée de fer"
expect 0 mbjtool convert "épée de fer" --scale 1.5 --tolerance 0.75% -o "sortie à part"
holds "$out" "sortie à part/sword.mbj"
cmp sword.mbj "sortie à part/sword.mbj"

need localedef
localedef -i de_DE -f ISO-8859-1 "$scratch/de_DE" || skip "the locale sources are not installed"
export LOCPATH="$scratch" LC_ALL=de_DE
[ "$(locale decimal_point)" = , ] || fail "the locale has no decimal comma"
cd "épée de fer"
convert
for file in sword.mbj report.json pose.obj; do
    cmp "$file" "../$file"
done
