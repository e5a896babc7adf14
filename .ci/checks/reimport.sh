# What `plcs import` writes is formatted and compiles: for what `plcs show` prints of every template,
# and for the pages in tests/imports. tests/imports/main.rs then holds the results to their graphs.
. "$(dirname "$0")/../prelude.sh"
. "$root/.ci/scratch_crate.sh"

scratch_crate reimport
names=$("$plcs" list | awk 'NR > 1 { print tolower($1) }')
for name in $names; do
    "$plcs" show "$name" | quietly import - -o "src/$name.rs"
    grep -q '; 0 warnings' "$scratch/plcs.log" || fail "$name: $(cat "$scratch/plcs.log")"
done
for page in "$root"/tests/imports/*.txt; do
    quietly import "$page" -o "src/$(basename "$page" .txt).rs"
done
rustfmt --check --edition 2024 src/*.rs
rustfmt --check --edition 2021 src/*.rs

modules=$(basename -s .rs src/*.rs)
{
    printf 'pub mod %s;\n' $modules
    echo 'pub static SHOWN: &[&plcs_core::Template] = &['
    for name in $names; do echo "&$name::$name::TEMPLATE,"; done
    echo '];'
} >src/lib.rs
cp "$root/tests/imports/main.rs" src
cargo run --quiet

# No text of a page becomes a link, a tag or a test.
deps=$CARGO_TARGET_DIR/debug/deps
library() {
    cargo build --quiet --message-format json | grep -o "$deps/lib$1-[0-9a-f]*\.rlib" | tail -1
}
echo 'pub mod hostile; pub mod mooring;' >src/pages.rs
documented=(src/pages.rs --edition 2024 -D warnings -L "$deps"
    --extern "plcs_core=$(library plcs_core)" --extern "plcs_templates=$(library plcs_templates)")
rustdoc "${documented[@]}" -o "$scratch/doc"
rustdoc "${documented[@]}" --test | grep '^running 0 tests' >/dev/null || fail "text of a page became a doctest"
! grep -q '<script>alert' "$scratch/doc/pages/hostile/fn.match.html" || fail "text of a page became a tag"
grep -q '&lt;script&gt;alert' "$scratch/doc/pages/hostile/fn.match.html" || fail "text of a page is lost"
