"""Reads the cells of one worksheet at a time."""

from datetime import datetime
from functools import cache, cached_property

from fleetdss.hosts import limits
from fleetdss.hosts.cells import BadCell, Cell, Grid
from fleetdss.hosts.grid_builder import NEVER_CALCULATED, GridBuilder, error_cell
from fleetdss.hosts.number_formats import read_number
from fleetdss.hosts.values import date_if_midnight
from fleetdss.hosts.xlsx.book import Book
from fleetdss.hosts.xlsx.markup import Element, column_number, decode_text, local_name, parse_area, streamed
from fleetdss.hosts.xlsx.sheet_stream import SheetStream, numbered_rows
from fleetdss.hosts.xlsx.styles import StyleSheet

_column_number = cache(column_number)


class XlsxReader:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._parts = {tab.name: tab.part for tab in self._book.tabs() if tab.kind == "worksheet"}

    def sheet_names(self) -> list[str]:
        return list(self._parts)

    def read(self, sheet: str) -> Grid:
        builder = GridBuilder(sheet)
        stream = SheetStream(self._book.package, self._parts[sheet], sheet)
        for block in stream.blocks():
            if stream.has_content(block):
                for row, element in numbered_rows(stream.parse_rows(block.xml), block.after_row):
                    self._read_row(row, element, builder)
        for merged in stream.frame().iterfind("{*}mergeCells/{*}mergeCell"):
            area = parse_area(merged.get("ref", ""))
            builder.merge(area.first_row, area.first_column, area.last_row, area.last_column)
        return builder.grid()

    def _read_row(self, row: int, element: Element, builder: GridBuilder) -> None:
        column = -1
        for cell in element:
            reference = cell.get("r")
            column = _column_number(reference.rstrip("0123456789")) if reference else column + 1
            stored, has_formula = None, False
            for child in cell:
                tag = child.tag
                if tag.endswith("}v"):
                    stored = child.text or stored or ""
                elif tag.endswith("}is"):
                    stored = _joined_text(child)
                elif tag.endswith("}f"):
                    has_formula = True
                    builder.formulas.add((row, column))
            if stored:
                value = self._value(stored, cell)
                if value is not None:
                    builder.put(row, column, value)
            elif has_formula and (stored is None or cell.get("t") not in ("str", "inlineStr")):
                builder.put(row, column, NEVER_CALCULATED)

    def _value(self, stored: str, cell: Element) -> Cell:
        kind = cell.get("t", "n")
        try:
            if kind == "n":
                return read_number(float(stored), self._styles.meaning(int(cell.get("s", 0))), self._book.date_1904)
            if kind == "b":
                return stored.strip() in ("1", "true")
            if kind == "d":
                return date_if_midnight(datetime.fromisoformat(stored).replace(tzinfo=None))
        except ValueError:
            return BadCell(f'holds "{stored[:40]}", which is not stored properly. Type it again.')
        if kind == "s":
            return self._shared_strings[int(stored)] or None
        return error_cell(stored) if kind == "e" else decode_text(stored)

    @cached_property
    def _styles(self) -> StyleSheet:
        return StyleSheet(self._book)

    @cached_property
    def _shared_strings(self) -> list[str]:
        part = self._book.related("sharedStrings")
        if part is None:
            return []
        limits.check_bytes("Unpacked, the workbook's text", self._book.package.size(part), limits.PART_BYTES)
        return [decode_text(_joined_text(item)) for item in streamed(self._book.package.chunks(part), "{*}si")]


def _joined_text(item: Element) -> str:
    """Plain or rich text, without the phonetic guides that Japanese Excel adds."""
    text = ""
    for child in item:
        if child.tag.endswith("}t"):
            text += child.text or ""
        elif local_name(child) == "r":
            text += child.findtext("{*}t") or ""
    return text
