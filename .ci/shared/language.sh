# The reference programs compile with no warning and give the reference graphs, and the lints say what they should.
. "$(dirname "$0")/../prelude.sh"
. "$root/.ci/scratch_crate.sh"

for name in parking report; do
    (scratch_crate "$name" && cp "$shared/cases/rust/$name.rs" src/main.rs && cargo run --quiet)
    same_graph "$scratch/$name/$name.stp" "$shared/cases/rust/$name.stp"
done

scratch_crate lints
sed -i '/^warnings = /d' Cargo.toml
cp "$shared/cases/rust/lints.rs" src/main.rs
cargo build --quiet --message-format json >compiler.json
cargo run --quiet >lint.txt 2>/dev/null
python3 "$root/.ci/lints.py" src/main.rs compiler.json lint.txt
