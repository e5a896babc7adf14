# Each reference file, however it is rewritten, gives calls that make its graph again.
. "$(dirname "$0")/../prelude.sh"

# The distinct calls of the five published templates in a calls file.
published() {
    python3 - "$1" <<'PYTHON'
import re, sys
names = "assigning_location|product_location_change|item_transportation|asset_managed_product|MoDAvDEXmessage_geographical_change"
print(len(set(re.findall(rf"^/(?:{names})\(.*?\)/", open(sys.argv[1], encoding="utf-8").read(), re.S | re.M))))
PYTHON
}

for calls in "$shared"/cases/expand/*.calls; do
    file=${calls%.calls}.stp
    for seed in 0 1 2 3 4 5; do
        python3 "$root/.ci/rewrite.py" "$seed" <"$file" >"$scratch/theirs.stp"
        quietly extract "$scratch/theirs.stp" -o "$scratch/out.calls"
        quietly expand "$scratch/out.calls" -o "$scratch/out.stp"
        same_graph "$scratch/out.stp" "$file"
        [ "$(published "$scratch/out.calls")" = "$(published "$calls")" ] || fail "$file, seed $seed: another number of published calls"
    done

    # A keyed instance that was added twice would be a finding.
    quietly expand "$calls" --into "$file" -o "$scratch/twice.stp"
    "$plcs" check --strict "$scratch/twice.stp" >"$scratch/check.log" || fail "$calls into its own result: $(cat "$scratch/check.log")"
done
