# scratch_crate NAME [DEPENDENCY...]: starts a crate of a user's own in the scratch folder, and goes there.
# It shares the workspace's lock file and target folder, and denies warnings.
scratch_crate() {
    mkdir -p "$scratch/$1/src"
    cd "$scratch/$1"
    cp "$root/Cargo.lock" .
    cat >Cargo.toml <<TOML
[package]
name = "$1"
edition = "2024"

[dependencies]
plcs-core = { path = "$root/plcs-core" }
plcs-templates = { path = "$root/plcs-templates" }
$(printf '%s\n' "${@:2}")

[lints.rust]
warnings = "deny"

[profile.dev]
debug = "line-tables-only"
TOML
}
