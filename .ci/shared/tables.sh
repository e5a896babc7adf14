# The reference tables give their graphs as CSV, as workbooks and as JSON, and extractions feed back.
. "$(dirname "$0")/../prelude.sh"

# Writes the CSV files of a folder as one workbook, with number and date cells, and as JSON.
convert() {
    python3 - "$1" "$2" <<'PYTHON'
import csv, datetime, json, pathlib, re, sys, zipfile
from xml.sax.saxutils import escape

source, target = map(pathlib.Path, sys.argv[1:])
tables = {
    path.stem: list(csv.reader(path.open(encoding="utf-8", newline="")))
    for path in sorted(source.glob("*.csv"))
}
is_number = re.compile(r"0|[1-9]\d{0,13}").fullmatch

def cell(text):
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        days = (datetime.date.fromisoformat(text) - datetime.date(1899, 12, 30)).days
        return f'<c s="1"><v>{days}</v></c>'
    if is_number(text):
        return f"<c><v>{text}</v></c>"
    return f'<c t="inlineStr"><is><t>{escape(text)}</t></is></c>' if text else "<c/>"

def relationships(kind, targets):
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/" + kind
    each = (f'<Relationship Id="r{n}" Type="{kind}" Target="{to}"/>' for n, to in enumerate(targets))
    return f"<Relationships>{''.join(each)}</Relationships>"

with zipfile.ZipFile(target / "book.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
    sheets = "".join(f'<sheet name="{name[:31]}" r:id="r{n}"/>' for n, name in enumerate(tables))
    book.writestr("_rels/.rels", relationships("officeDocument", ["xl/workbook.xml"]))
    book.writestr("xl/workbook.xml", f"<workbook><sheets>{sheets}</sheets></workbook>")
    book.writestr("xl/_rels/workbook.xml.rels", relationships("worksheet", [f"worksheets/{name}.xml" for name in tables]))
    book.writestr("xl/styles.xml", '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>')
    for name, rows in tables.items():
        data = "".join(f"<row>{''.join(map(cell, row))}</row>" for row in rows)
        book.writestr(f"xl/worksheets/{name}.xml", f"<worksheet><sheetData>{data}</sheetData></worksheet>")

with (target / "all.jsonl").open("w") as lines:
    for name, (headings, *rows) in tables.items():
        value = lambda text: int(text) if is_number(text) else text or None
        objects = [dict(zip(headings, map(value, row))) for row in rows]
        (target / f"{name}.json").write_text(json.dumps(objects, indent=2))
        lines.writelines(json.dumps({"template": name, **each}) + "\n" for each in objects)
PYTHON
}

gives() {
    quietly expand "${@:2}" -o "$scratch/out.stp"
    same_graph "$scratch/out.stp" "$1"
}

for folder in "$shared"/cases/tables/*/; do
    forms=$scratch/$(basename "$folder")
    mkdir "$forms"
    convert "$folder" "$forms"
    gives "$folder/expected.stp" "$folder"/*.csv
    gives "$folder/expected.stp" "$forms/book.xlsx"
    gives "$folder/expected.stp" "$forms"/*.json
    gives "$folder/expected.stp" "$forms/all.jsonl"
done

for file in "$shared"/cases/expand/*.stp "$shared"/cases/tables/*/expected.stp; do
    quietly extract "$file" --format json -o "$scratch/extracted.json"
    gives "$file" "$scratch/extracted.json"
done

moves=$shared/cases/tables/moves/expected.stp
quietly extract "$moves" --format csv -o "$scratch/extracted.csv"
gives "$moves" "$scratch/extracted.csv"
