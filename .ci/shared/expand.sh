# The generated tables are fresh, and the reference calls give the reference graphs.
. "$(dirname "$0")/../prelude.sh"

(cd "$root" && "$CARGO_TARGET_DIR/debug/plcs-codegen" "$shared/schema/ap239_arm_lf.exp" "$shared/reference-data/plcs-std-classes.tsv" --check)

for calls in "$shared"/cases/expand/*.calls; do
    quietly expand "$calls" -o "$scratch/out.stp"
    same_graph "$scratch/out.stp" "${calls%.calls}.stp"
done

for calls in "$shared"/cases/append/*.calls; do
    quietly expand "$calls" --into "$shared/cases/append/base.stp" -o "$scratch/out.stp"
    same_graph "$scratch/out.stp" "${calls%.calls}.stp"
done
