# Each wrong file fails with a report that holds its words, and each reference graph passes.
. "$(dirname "$0")/../prelude.sh"

for file in "$shared"/cases/check/*.stp; do
    name=$(basename "$file" .stp)
    words=$(awk -F'\t' -v name="$name" '$1 == name { print $2 }' "$shared/cases/check/expected.tsv")
    [ -n "$words" ] || fail "expected.tsv has no words for $name"
    # From standard input, so that the file's name supplies none of the words.
    code=0
    "$plcs" check - <"$file" >"$scratch/report" || code=$?
    [ "$code" = 1 ] || fail "$name: exit code $code: $(cat "$scratch/report")"
    read -ra words <<<"$words"
    for word in "${words[@]}"; do
        grep -qiF -- "$word" "$scratch/report" || fail "$name: no '$word' in: $(cat "$scratch/report")"
    done
done

for file in "$shared"/cases/{expand,append,rust}/*.stp; do
    "$plcs" check "$file" >"$scratch/report" || fail "$(cat "$scratch/report")"
done
