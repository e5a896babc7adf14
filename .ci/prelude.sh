# What each check in .ci/shared starts with: the paths, a scratch folder and the assertions.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
shared=${PLCS_SHARED:-$root/../shared}
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
plcs=$CARGO_TARGET_DIR/debug/plcs
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

same_graph() {
    python3 "$shared/tools/same-graph" "$1" "$2" >"$scratch/graph.log" || fail "$1 is not the graph of $2: $(cat "$scratch/graph.log")"
}

# Runs plcs, and shows its messages only if it fails.
quietly() {
    "$plcs" "$@" 2>"$scratch/plcs.log" || fail "plcs $*: $(cat "$scratch/plcs.log")"
}

# run_cases FOLDER: runs every case under that folder of the shared cases against the freshly built plcs.
run_cases() {
    [ -x "$plcs" ] || fail "there is no $plcs"
    PATH=$(dirname "$plcs"):$PATH bash "$shared/tools/run-cases" "$shared/cases/$1" || fail "the cases in $1"
}
