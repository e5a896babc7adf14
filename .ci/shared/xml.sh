# What we write is valid against the excerpt of the XSD, and each file goes to XML and back, or says what could not.
. "$(dirname "$0")/../prelude.sh"

command -v xmllint >/dev/null || { apt-get update -qq && apt-get install -y -qq libxml2-utils; }
quietly convert "$shared/part28/sample.stp" -o "$scratch/sample.xml"
xmllint --noout --nonet --schema "$shared/part28/ap239-excerpt.xsd" "$scratch/sample.xml"
quietly convert "$shared/part28/sample.xml" --strict -o "$scratch/sample.stp"
same_graph "$scratch/sample.stp" "$shared/part28/sample.stp"

for file in "$shared"/cases/expand/*.stp "$shared"/cases/read/*.stp; do
    quietly convert "$file" -o "$scratch/out.xml"
    xmllint --noout --nonet "$scratch/out.xml"
    if grep 'warning\[not-extracted\]' "$scratch/plcs.log"; then continue; fi
    quietly convert "$scratch/out.xml" --strict -o "$scratch/out.stp"
    means=${file%.stp}.means
    [ -f "$means" ] || means=$file
    same_graph "$scratch/out.stp" "$means"
done
