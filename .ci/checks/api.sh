# The public API of each release is still there: its example, its pages and its end-to-end tests
# compile against today's crates. They are not run, since they also pin wording, which may change.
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
done
