"""lints.py SOURCE COMPILER.json LINT.txt: holds what was said about SOURCE to its comments.

`// compiler: EXPRESSION` wants a warning within the lines up to the next such comment, and
`// lint: EXPRESSION` a line of LINT.txt that names the last template in those lines.
"""

import json
import re
import sys
from pathlib import Path

source, compiler, lint = (Path(name).read_text() for name in sys.argv[1:])
lines = source.splitlines()
warnings = [
    (span["line_start"], message["message"])
    for message in (json.loads(line).get("message") for line in compiler.splitlines())
    if message and message["level"] == "warning"
    for span in message["spans"]
    if span["is_primary"]
]
marks = [(at, found) for at, line in enumerate(lines, 1) if (found := re.fullmatch(r"// (compiler|lint): (.*)", line))]
ends = [at for at, _ in marks[1:]] + [lines.index("fn main() {")]
missed = []
for (start, mark), end in zip(marks, ends):
    who, expression = mark.groups()
    template = re.findall(r"^fn (\w+)", "\n".join(lines[start:end]), re.M)[-1]
    if who == "compiler":
        said = [text for line, text in warnings if start < line < end]
    else:
        said = [text for text in lint.splitlines() if re.search(rf"\b{template}\b", text)]
    if not any(re.search(expression, text, re.I) for text in said):
        missed.append(f"{template}: the {who} does not say /{expression}/, but {said}")
if missed or not marks:
    sys.exit("\n".join(missed) or "nothing is expected")
print(f"{len(marks)} templates are linted as their comments say")
