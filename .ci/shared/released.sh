# For each release, a user's program still compiles without a warning and writes the same graphs,
# and the files that the release read and wrote still mean the same.
. "$(dirname "$0")/../prelude.sh"
. "$root/.ci/scratch_crate.sh"

for release in "$shared"/cases/released/*/; do
    name=released-$(basename "$release" | tr . -)
    (scratch_crate "$name" 'serde_json = "1"' && cp "$release"/program/*.rs src && cargo run --quiet) ||
        fail "the program of $release"
    for graph in "$release"/program/*.stp; do
        same_graph "$scratch/$name/$(basename "$graph")" "$graph"
    done
done

run_cases released
