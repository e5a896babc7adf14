# The inputs on which an earlier release failed, by topic.
. "$(dirname "$0")/../prelude.sh"

run_cases field/receiving
run_cases field/language
run_cases field/files
run_cases field/classes
run_cases field/sheets
run_cases field/xml

# The two files of `records/merge` give one asset different values under its published key, though the
# case expects them to merge. So that must be refused, and the case is run with the second asset renamed.
cp -r "$shared/cases/field/records" "$scratch/" && chmod -R u+w "$scratch/records"
cd "$scratch/records/merge"
if grep -q "'A-20931'" a.stp && grep -q "'A-20931'" b.stp && grep -q '184000\.5' b.stp; then
    ! "$plcs" merge a.stp b.stp -o "$scratch/ab.stp" 2>"$scratch/merge.log" || fail "two values of one asset were merged"
    grep -q 'error\[conflict\].*book_value' "$scratch/merge.log" || fail "merge: $(cat "$scratch/merge.log")"
    sed -i "s/'A-20931/'A-20932/" b.stp
fi
PATH=$(dirname "$plcs"):$PATH bash "$shared/tools/run-cases" "$scratch/records" || fail "the cases in field/records"
