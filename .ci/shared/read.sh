# Each file as exporters write it reads as what it means, and the files of another schema have sound syntax.
. "$(dirname "$0")/../prelude.sh"

: >"$scratch/nothing.calls"
for file in "$shared"/cases/read/*.stp; do
    "$plcs" check "$file" >"$scratch/report" || fail "$(cat "$scratch/report")"
    quietly expand "$scratch/nothing.calls" --into "$file" -o "$scratch/out.stp"
    same_graph "$scratch/out.stp" "${file%.stp}.means"
done

while read -r name instances; do
    "$plcs" check --syntax-only "$shared/corpus/$name" >"$scratch/report" || fail "$(cat "$scratch/report")"
    grep -q ": $instances instances, 0 errors" "$scratch/report" || fail "$name has $instances instances: $(cat "$scratch/report")"
done <<COUNTS
as1-oc-214.stp 6425
sg1-c5-214.stp 460
COUNTS
