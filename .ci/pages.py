#!/usr/bin/env python3
"""Reads the HTML that `cargo doc` wrote: no link is dead, and an author's text is still text."""

import functools
import os
import sys
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

ROOT = Path(os.environ.get("CARGO_TARGET_DIR", "target"), "doc").resolve()
CRATES = ["plcs_core", "plcs_templates", "pages"]
DRAWING = {"svg", "g", "rect", "path", "circle", "text", "tspan", "a"}

# What the pages of tests/pages/lib.rs must show, and where they must lead.
SHOWN = {
    "plcs_core/ap239/enum.Part.html": ["Part.WR1: a Product_category_assignment must"],
    "plcs_core/ap239/type.HourInDay.html": ["from 0 to 23"],
    "pages/fn.marked_up.html": [
        "Context: <b>R&D</b> | *yard* · Revision: `1`_[2]_",
        "Either a | b, c | d or Vec<T>; less than <five> and a lone ` too.",
        "no Rust | at <all>",
        "It ends in \\",
        r'default "</svg> | `x` \"y\" & [z]\n```\nhttps://example.com/b"',
        "Allowed: A|B<i>`, or a subclass.",
        "One | per <name> # and `so` on",
        "A <place> | somewhere.",
        "name = '</text></svg><script>alert(1)</script>",
        "<script>alert(1)</script> *a* _b_ -- ''c'' [d](e) ~~f~~ &amp;'",
    ],
    "pages/fn._underscored_.html": ["The template _underscored_.", "Input parameters"],
}
LINKED = {
    "plcs_templates/oasis/fn.assigning_location.html": [
        "standard_classes/constant.LOCATION_ASSIGNMENT_ROLE.html",
        "#example-call",
        "#instance-diagram",
        "#characterizations",
    ],
    "plcs_core/standard_classes/index.html": ["constant.GBP.html"],
    "pages/fn.marked_up.html": [
        "fn._underscored_.html",
        "fn.loop.html",
        "fn.renamed.html",
        "marked_up/struct.Call.html",
        "plcs_core/ap239/enum.LocationRelationship.html",
        "fn.shared_unit.html",
    ],
    "pages/fn.loop.html": ["#diagram"],
    "pages/fn.renamed.html": ["fn.loop.html", "plcs_core/ap239/enum.Location.html"],
    "pages/fn.product_location_change.html": ["fn.identifier.html"],
    "pages/marked_up/index.html": ["fn.marked_up.html"],
    "pages/renamed/index.html": ["fn.renamed.html"],
    "plcs_templates/oasis/assigning_time/index.html": ["fn.assigning_time.html"],
}


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.text, self.strays = set(), set(), [], set()
        self.in_main = self.in_drawing = self.has_doctest = False
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.in_main |= attributes.get("id") == "main-content"
        self.in_drawing |= tag == "svg"
        self.has_doctest |= "rust-example-rendered" in (attributes.get("class") or "")
        self.ids.add(attributes.get("id"))
        if self.in_drawing and tag not in DRAWING:
            self.strays.add(tag)
        # rustdoc's own links into the docs of std's traits are not ours to mend.
        if attributes.get("id") in ("trait-implementations", "synthetic-implementations"):
            self.in_main = False
        if tag == "a" and self.in_main and "href" in attributes:
            self.links.add(attributes["href"])

    def handle_endtag(self, tag):
        self.in_drawing &= tag != "svg"

    def handle_data(self, data):
        self.text.append(data)


read = functools.cache(Page)


def is_dead(path, link):
    parts = urlsplit(link)
    if parts.scheme in ("http", "https"):
        return False
    target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
    if parts.scheme or not target.is_file():
        return True
    # A source page's fragment is a range of lines, which a script finds.
    if not parts.fragment or target.name.endswith(".rs.html"):
        return False
    return read(target).ids.isdisjoint([parts.fragment, unquote(parts.fragment)])


def faults(paths):
    for path in paths:
        page, name = read(path), path.relative_to(ROOT)
        yield from (f"{name}: dead link {link}" for link in page.links if is_dead(path, link))
        yield from (f"{name}: <{tag}> in the diagram" for tag in page.strays)
        if name.parts[0] == "pages" and page.has_doctest:
            yield f"{name}: some text became a doctest"
    for name, texts in SHOWN.items():
        shown = "".join(read(ROOT / name).text)
        yield from (f"{name}: does not show {text}" for text in texts if text not in shown)
    for name, targets in LINKED.items():
        for target in targets:
            if not any(link.endswith(target) for link in read(ROOT / name).links):
                yield f"{name}: no link to {target}"


paths = sorted(path for crate in CRATES for path in (ROOT / crate).rglob("*.html"))
found = list(faults(paths))
links = sum(len(read(path).links) for path in paths)
print(*found, f"{len(paths)} pages, {links} links, {len(found)} faults", sep="\n")
sys.exit(bool(found))
