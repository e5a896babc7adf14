# The public API of each release is still there. Its example, its pages and its end-to-end tests
# compile against today's crates; they are not run, since they also pin wording, which may change.
# And every item, method, variant, field and trait implementation in its rustdoc is in today's.
. "$(dirname "$0")/../prelude.sh"

releases=(c8aef91)

# Hidden items are not promised, so a function that names one loses its body.
drop_hidden() {
    python3 - "$@" <<'PYTHON'
import pathlib, re, sys
function = re.compile(r"^((?:pub )?fn [^{]*\{)\n.*?^\}", re.S | re.M)
for path in map(pathlib.Path, sys.argv[1:]):
    kept = lambda found: found[1] + " unimplemented!() }" if "__private" in found[0] else found[0]
    path.write_text(function.sub(kept, path.read_text(encoding="utf-8")), encoding="utf-8")
PYTHON
}

# Lists the pages under a rustdoc folder, and the members on each.
documented() {
    (cd "$1" && grep -rL 'http-equiv="refresh"' plcs_core plcs_templates plcs_cli --include='*.html' |
        xargs grep -oHE 'class="main-heading"|<section id="(method|tymethod|variant|associatedconstant|impl)[.-][^"]*"|id="structfield\.[^"]*"' |
        grep -vE 'for-[TU]"|impl-Freeze|impl-UnsafeUnpin|-[0-9]+"$' | LC_ALL=C sort -u)
}

# Takes a workspace, and writes its list to standard output.
document() {
    (cd "$1" && cargo doc --quiet --no-deps --all-features -p plcs-core -p plcs-templates -p plcs-cli --lib) >&2
    documented "$CARGO_TARGET_DIR/doc"
    rm -rf "$CARGO_TARGET_DIR"/doc/plcs_{core,templates,cli}
}

for release in "${releases[@]}"; do
    if ! git -C "$root" cat-file -e "$release^{commit}" 2>/dev/null; then
        echo "== this clone has no commit $release: the comparison with its API is skipped"
        continue
    fi
    mkdir "$scratch/$release"
    cd "$scratch/$release"
    git -C "$root" archive "$release" Cargo.toml docs examples tests plcs-cli/src/main.rs | tar -xm
    cp "$root/Cargo.lock" .
    sed -i -E -e 's|^members = .*|members = ["tests", "examples/depot"]|' -e 's|, version = "=[^"]*"||' Cargo.toml
    sed -i -E "s|path = \"(\.\./\.\./)?(plcs-[a-z]+)\"|path = \"$root/\2\"|" Cargo.toml examples/depot/Cargo.toml
    sed -i 's/^\[workspace.lints.rust\]/&\nunused = "allow"/' Cargo.toml
    drop_hidden $(grep -rl __private tests/tests/end_to_end)
    cargo check --quiet --workspace --all-targets 2>check.log || fail "the API of $release: $(cat check.log)"

    mkdir "$scratch/$release-whole"
    git -C "$root" archive "$release" | tar -xm -C "$scratch/$release-whole"
    rm -rf "$CARGO_TARGET_DIR"/doc/plcs_{core,templates,cli}
    document "$scratch/$release-whole" >then.txt
    document "$root" >now.txt
    [ "$(wc -l <then.txt)" -gt 1000 ] || fail "the rustdoc of $release was not understood"
    gone=$(LC_ALL=C comm -23 then.txt now.txt)
    [ -z "$gone" ] || fail "items of $release are gone: $gone"
done
