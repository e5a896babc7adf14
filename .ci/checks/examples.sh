# The Rust example on the page of each template of the library compiles. It needs the output of `cargo doc`.
. "$(dirname "$0")/../prelude.sh"
. "$root/.ci/scratch_crate.sh"

scratch_crate examples
python3 - "$CARGO_TARGET_DIR/doc/plcs_templates" >src/lib.rs <<'PYTHON'
import html, re, sys
from pathlib import Path

print("#![allow(dead_code, unused_imports)]")
for page in sorted(Path(sys.argv[1]).glob("*/fn.*.html")):
    [example] = re.findall(r"<code>(fn example\(.*?)</code>", page.read_text(), re.S)
    uses = f"use plcs_core::{{ap239::*, prelude::*}}; use plcs_templates::{page.parent.name}::*;"
    print(f"mod of_{page.name.split('.')[1]} {{ {uses} {html.unescape(example)} }}")
PYTHON
[ "$(grep -c '^mod ' src/lib.rs)" = "$("$plcs" list | tail -n +2 | wc -l)" ] || fail "a template has no page"
cargo build --quiet
