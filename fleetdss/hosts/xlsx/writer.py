"""Builds a new workbook, or changes one."""

from collections.abc import Sequence

from fleetdss.hosts.sheet import Sheet
from fleetdss.hosts.xlsx.book import Book
from fleetdss.hosts.xlsx.cell_xml import filled_sheet
from fleetdss.hosts.xlsx.frames import lay_out
from fleetdss.hosts.xlsx.styles import StyleSheet


def build(sheets: Sequence[Sheet], vba_project: bytes | None = None) -> bytes:
    book = Book(lay_out(sheets, vba_project))
    styles = StyleSheet(book)
    for sheet, tab in zip(sheets, book.tabs(), strict=False):
        book.package.put(tab.part, filled_sheet(book.package.read(tab.part), sheet, styles, book.date_1904))
    styles.save()
    return book.package.to_bytes()
