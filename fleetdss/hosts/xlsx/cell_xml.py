"""The columns and rows of one of our sheets, as XML. This is the hot path of a write, so it joins strings."""

import math
import re
from collections.abc import Iterator
from datetime import date
from functools import cache

from fleetdss.hosts.cells import Value, address, column_letters
from fleetdss.hosts.sheet import Sheet, Styled
from fleetdss.hosts.style import HEADER_LOOKS, column_format, fitting_format, header_alignment, resolve
from fleetdss.hosts.values import FORMULA_STARTS, storable, to_serial
from fleetdss.hosts.xlsx.markup import encode_text
from fleetdss.hosts.xlsx.styles import CellStyle, StyleSheet

_ROWS_A_CHUNK = 500


def value_xml(value: Value, date_1904: bool) -> tuple[str | None, str]:
    """A cell's type and its content, for a storable value. Text is inline, so the shared strings stay as they are."""
    if isinstance(value, str):
        text = _escaped(value)
        space = ' xml:space="preserve"' if "\n" in text or text != text.strip() else ""
        return "inlineStr", f"<is><t{space}>{text}</t></is>"
    if isinstance(value, bool):
        return "b", f"<v>{value:d}</v>"
    if isinstance(value, date):
        value = to_serial(value, date_1904)
    return None, "" if value is None else f"<v>{str(value).removesuffix('.0')}</v>"


def formula_xml(formula: str, value: Value, cell: str) -> tuple[str | None, str]:
    """The same for a formula at this address, with `value` as its stored result."""
    array = f' t="array" ref="{cell}"' if formula.startswith("{") else ""
    text = f"<f{array}>{_escaped(formula[1:-1] if array else formula)}</f>"
    if isinstance(value, int | float):
        return None, f"{text}<v>{value:g}</v>"
    return "str", f"{text}<v>{_escaped(str(value or ''))}</v>"


def _escaped(text: str) -> str:
    return encode_text(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def filled_sheet(frame: bytes, sheet: Sheet, styles: StyleSheet, date_1904: bool) -> Iterator[bytes]:
    """Puts the cells of `sheet` into the empty worksheet that was laid out for it."""
    head, tail = re.split(rb"(?s)<sheetData/>|<sheetData>.*</sheetData>", frame, maxsplit=1)
    head = head.replace(b' tabSelected="1"', b"")  # the workbook alone says which sheet is in front
    width = max(map(len, sheet.rows), default=0)
    extent = f"A1:{address(len(sheet.rows) - 1, width - 1)}" if width else "A1"
    head = re.sub(rb'<dimension ref="[^"]*"/>', f'<dimension ref="{extent}"/>'.encode(), head)
    yield re.sub(rb"<col ([^>]*)/>", lambda match: _columns(match[1].decode(), sheet, styles), head)
    yield b"<sheetData>"
    rows = _RowWriter(sheet, width, styles, date_1904)
    numbers = sorted({*range(len(sheet.rows)), *sheet.row_heights})
    for start in range(0, len(numbers), _ROWS_A_CHUNK):
        yield "".join(map(rows.xml, numbers[start : start + _ROWS_A_CHUNK])).encode()
    yield b"</sheetData>" + tail


def _columns(attributes: str, sheet: Sheet, styles: StyleSheet) -> bytes:
    """Gives whole columns their number formats, for what the user types below the last row."""
    first, last, rest = re.findall(r'min="(\d+)" max="(\d+)"(.*)', attributes)[0]
    xml = ""
    for number in range(int(first), int(last) + 1):
        style = styles.index(CellStyle("plain", column_format(sheet, number - 1), text_size=sheet.text_size))
        xml += f'<col min="{number}" max="{number}" style="{style}"{rest}/>'
    return xml.encode()


class _RowWriter:
    def __init__(self, sheet: Sheet, width: int, styles: StyleSheet, date_1904: bool) -> None:
        self._sheet = sheet
        self._styles = styles
        self._date_1904 = date_1904
        self._letters = [column_letters(column) for column in range(width)]
        self._known: list[dict[object, str]] = [{} for _ in range(width)]
        self._of_numbers = cache(self._style_of_numbers)

    def _style_of_numbers(self, column: int) -> int:
        number_format = fitting_format(0.0, column_format(self._sheet, column))
        return self._styles.index(CellStyle("plain", number_format, text_size=self._sheet.text_size))

    def xml(self, row: int) -> str:
        height = self._sheet.row_heights.get(row)
        number = str(row + 1)
        pieces = [f'<row r="{number}">' if height is None else f'<row r="{number}" ht="{height:g}" customHeight="1">']
        for column, cell in enumerate(self._sheet.rows[row] if row < len(self._sheet.rows) else ()):
            if cell is None:
                continue
            if type(cell) is float and math.isfinite(cell):  # most cells are such, and few of them repeat
                _, content = value_xml(cell + 0.0, self._date_1904)  # no negative zero
                pieces.append(f'<c r="{self._letters[column]}{number}" s="{self._of_numbers(column)}">{content}</c>')
                continue
            key: object = None  # a cell whose XML depends on where it is
            if not isinstance(cell, Styled):
                key = type(cell), cell
            elif not cell.formula and cell.look not in HEADER_LOOKS:
                key = type(cell.value), cell.value, cell.look, cell.number_format
            known = self._known[column]
            if key is None or (rest := known.get(key)) is None:
                rest = known[key] = self._after_address(cell, row, column)
            pieces.append(f'<c r="{self._letters[column]}{number}"{rest}')
        pieces.append("</row>")
        return "".join(pieces)

    def _after_address(self, cell: Value | Styled, row: int, column: int) -> str:
        value, look, number_format = resolve(cell, column_format(self._sheet, column))
        value = storable(value)
        quoted = isinstance(value, str) and value.startswith(FORMULA_STARTS)
        horizontal, indent = header_alignment(self._sheet, row, column) if look in HEADER_LOOKS else (None, 0)
        style = self._styles.index(CellStyle(look, number_format, horizontal, indent, quoted, self._sheet.text_size))
        if isinstance(cell, Styled) and cell.formula:
            kind, content = formula_xml(cell.formula, value, address(row, column))
        else:
            kind, content = value_xml(value, self._date_1904)
        return f' s="{style}" t="{kind}">{content}</c>' if kind else f' s="{style}">{content}</c>'
