"""Faults that make Excel offer to repair a file and that schema validators miss. It shares no code with the product."""

import math
import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from urllib.parse import unquote

from lxml import etree
from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.cell_range import CellRange


def structural_faults(path: Path) -> list[str]:
    with zipfile.ZipFile(path) as archive:
        return list(_Inspection(archive).faults())


def formula_fault(formula: str, sheets: set[str]) -> str | None:
    try:
        tokens = [token for token in Tokenizer(f"={formula}").items if token.type != Token.WSPACE]
    except (TokenizerError, IndexError):
        return "does not parse"
    if not tokens or formula.startswith("="):
        return "is empty or starts with ="
    if sum(token.subtype == Token.OPEN for token in tokens) != sum(token.subtype == Token.CLOSE for token in tokens):
        return "has unbalanced brackets"
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        ends = following is None or following.subtype == Token.CLOSE or following.type in (Token.OP_IN, Token.SEP)
        if token.type in (Token.OP_IN, Token.OP_PRE) and ends:
            return "has an operator with no operand"
        named = re.match(r"'([^\[:]+)'!|([^'\[:#]+)!", token.value) if token.subtype == Token.RANGE else None
        if named and (named[1] or named[2]).replace("''", "'").lower() not in sheets:
            return "names a sheet that does not exist"
    return None


class _Inspection:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.book = self.xml("xl/workbook.xml")
        self.tabs = self.book.findall("{*}sheets/{*}sheet")
        self.sheet_names = {tab.get("name").lower() for tab in self.tabs}
        self.links = self.relationships("xl/workbook.xml")
        self.strings = [_text(item) for root in self.related(self.links, "sharedStrings") for item in root]
        self.style_count = sum(len(root.findall("{*}cellXfs/*")) for root in self.related(self.links, "styles")) or 1
        self.formula_cells: set[tuple[str, str]] = set()

    def xml(self, part: str) -> etree._Element:
        return etree.fromstring(self.archive.read(part))

    def relationships(self, part: str) -> dict[str, tuple[str, str]]:
        folder, name = posixpath.split(part)
        rels = posixpath.join(folder, "_rels", f"{name}.rels")
        if rels not in self.archive.namelist():
            return {}
        return {
            link.get("Id"): (
                link.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target"))))[1:],
            )
            for link in self.xml(rels)
            if link.get("TargetMode") != "External"
        }

    def related(self, links: dict[str, tuple[str, str]], wanted: str) -> list[etree._Element]:
        return [self.xml(part) for kind, part in links.values() if kind == wanted and part in self.archive.namelist()]

    def faults(self) -> Iterator[str]:
        yield from self.package_faults()
        yield from self.book_faults()
        for tab in self.tabs:
            kind, part = self.links[next(value for key, value in tab.items() if key.endswith("}id"))]
            if kind == "worksheet" and part in self.archive.namelist():
                yield from (f"{tab.get('name')}: {fault}" for fault in self.sheet_faults(tab.get("sheetId"), part))
        sheet_id = None
        for link in (link for root in self.related(self.links, "calcChain") for link in root):
            sheet_id = link.get("i", sheet_id)
            if (sheet_id, link.get("r")) not in self.formula_cells:
                yield f"the calculation chain names {link.get('r')}, which has no formula"

    def package_faults(self) -> Iterator[str]:
        parts = self.archive.namelist()
        yield from (f"part {name} is repeated" for name in _repeated(part.lower() for part in parts))
        overrides = [entry.get("PartName")[1:] for entry in self.xml("[Content_Types].xml").iterfind("{*}Override")]
        yield from (f"content type of {name} is repeated" for name in _repeated(overrides))
        for part in parts:
            for _, target in self.relationships(part).values():
                if target not in parts:
                    yield f"{part} points at {target}, which is missing"
            if part.startswith("xl/charts/chart"):
                yield from self.formula_faults(self.xml(part).iterfind(".//{*}f"))

    def book_faults(self) -> Iterator[str]:
        yield from (f"sheet name {name} is repeated" for name in _repeated(t.get("name").lower() for t in self.tabs))
        if "history" in self.sheet_names:
            yield "Excel reserves the sheet name History"
        names = self.book.findall("{*}definedNames/*")
        scoped = [(name.get("name").lower(), name.get("localSheetId")) for name in names]
        yield from (f"defined name {name} is repeated" for name in _repeated(scoped))
        yield from (f"{name} belongs to no sheet" for name, scope in scoped if int(scope or 0) >= len(self.tabs))
        yield from self.formula_faults(names)
        for view in self.book.iterfind("{*}bookViews/*"):
            if self.tabs[int(view.get("activeTab", 0))].get("state", "visible") != "visible":
                yield "the active sheet is hidden"

    def formula_faults(self, elements) -> Iterator[str]:
        for element in elements:
            if element.text and (fault := formula_fault(element.text, self.sheet_names)):
                yield f"formula {element.text} {fault}"

    def sheet_faults(self, sheet_id: str, part: str) -> Iterator[str]:
        root = self.xml(part)
        rows = [int(row.get("r")) for row in root.iterfind("{*}sheetData/{*}row[@r]")]
        if rows != sorted(set(rows)):
            yield "rows are out of order or repeated"
        cells = {}
        for row in root.iterfind("{*}sheetData/{*}row"):
            places = [coordinate_to_tuple(cell.get("r")) for cell in row.iterfind("{*}c[@r]")]
            if places != sorted(set(places)) or any(str(number) != row.get("r", str(number)) for number, _ in places):
                yield f"cells of row {row.get('r')} are out of order or repeated"
            for cell in row.iterfind("{*}c"):
                cells[cell.get("r")] = cell
                yield from (f"{cell.get('r')} {fault}" for fault in self.cell_faults(cell))
                if cell.find("{*}f") is not None:
                    self.formula_cells.add((sheet_id, cell.get("r")))
        shared = root.findall(".//{*}f[@t='shared']")
        if {formula.get("si") for formula in shared} != {formula.get("si") for formula in shared if formula.text}:
            yield "a shared formula has lost its first cell"
        yield from self.formula_faults(root.iter("{*}f", "{*}formula", "{*}formula1", "{*}formula2"))
        yield from _rule_faults(root)
        for table in self.related(self.relationships(part), "table"):
            yield from self.table_faults(table, cells)

    def cell_faults(self, cell: etree._Element) -> Iterator[str]:
        kind, stored = cell.get("t", "n"), cell.findtext("{*}v")
        if int(cell.get("s", 0)) >= self.style_count:
            yield "has a style that does not exist"
        if kind == "n" and stored and not (re.fullmatch(r"[-+\d.eE]+", stored) and math.isfinite(float(stored))):
            yield f"holds {stored}, which is not a number"
        if kind == "s" and stored and int(stored) >= len(self.strings):
            yield "has a shared string that does not exist"
        elif len((self.shown(cell) or "").encode("utf-16-le", "surrogatepass")) > 2 * 32_767:
            yield "has too much text"

    def shown(self, cell: etree._Element | None) -> str | None:
        if cell is None or cell.get("t") not in ("s", "str", "inlineStr"):
            return None
        if cell.get("t") == "s":
            return self.strings[int(cell.findtext("{*}v"))]
        return _text(cell) or cell.findtext("{*}v")

    def table_faults(self, table: etree._Element, cells: dict[str, etree._Element]) -> Iterator[str]:
        area = CellRange(table.get("ref"))
        names = [unescape(column.get("name", "")) for column in table.iterfind("{*}tableColumns/*")]
        if len(names) != area.size["columns"]:
            yield f"table {table.get('name')} has the wrong width"
        elif table.get("headerRowCount") != "0":
            places = (f"{get_column_letter(column)}{area.min_row}" for column in range(area.min_col, area.max_col + 1))
            if names != [self.shown(cells.get(place)) for place in places]:
                yield f"table {table.get('name')} disagrees with its header cells"


def _rule_faults(root: etree._Element) -> Iterator[str]:
    rules = root.findall("{*}dataValidations/*")
    for rule in rules:
        spelt_out = rule.findtext("{*}formula1") or ""
        if len(rule.get("prompt", "")) > 255 or (spelt_out.startswith('"') and len(spelt_out) > 257):
            yield f"the prompt or list at {rule.get('sqref')} is too long"
    for what, references in (
        ("validations", [reference for rule in rules for reference in rule.get("sqref").split()]),
        ("merged cells", [merge.get("ref") for merge in root.iterfind("{*}mergeCells/*")]),
    ):
        for one, other in combinations(map(CellRange, references), 2):
            if not one.isdisjoint(other):
                yield f"{what} {one} and {other} overlap"


def _text(element: etree._Element) -> str:
    return unescape("".join(t.text or "" for t in element.iter("{*}t") if not t.getparent().tag.endswith("}rPh")))


def _repeated(items) -> list:
    return [item for item, count in Counter(items).items() if count > 1]
