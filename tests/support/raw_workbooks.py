"""Workbooks as users and other programs make them, and their parts as bytes."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import xlsxwriter

FIRST_SHEET = "xl/worksheets/sheet1.xml"


@contextmanager
def users_workbook(path: Path, **options) -> Iterator[xlsxwriter.Workbook]:
    """Filled in through XlsxWriter, and marked as calculated, as Excel would leave it."""
    with xlsxwriter.Workbook(path, options) as book:
        book.calc_on_load = False
        yield book


def parts_of(path: Path) -> dict[str, bytes]:
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def save_parts(path: Path, parts: dict[str, bytes]) -> None:
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)


def patch(path: Path, part: str, pattern: str, replacement: str) -> None:
    parts = parts_of(path)
    text, count = re.subn(pattern, replacement, parts[part].decode(), flags=re.DOTALL)
    assert count, f"{pattern} is not in {part}"
    save_parts(path, parts | {part: text.encode()})


def with_rows(path: Path, rows_xml: str) -> Path:
    """One sheet, Data, with exactly these rows."""
    with users_workbook(path) as book:
        book.add_worksheet("Data")
    patch(path, FIRST_SHEET, "<sheetData/>", f"<sheetData>{rows_xml}</sheetData>")
    return path


def add_calculation_chain(path: Path, cells_xml: str) -> None:
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/calcChain"
    content_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.calcChain+xml"
    chain = f'<calcChain xmlns="{namespace}">{cells_xml}</calcChain>'
    save_parts(path, parts_of(path) | {"xl/calcChain.xml": chain.encode()})
    link = f'<Relationship Id="chain" Type="{kind}" Target="calcChain.xml"/>'
    patch(path, "xl/_rels/workbook.xml.rels", "(?=</Relationships>)", link)
    override = f'<Override PartName="/xl/calcChain.xml" ContentType="{content_type}"/>'
    patch(path, "[Content_Types].xml", "(?=</Types>)", override)
