"""A worksheet's XML, cut into blocks of whole rows, so that only the rows that matter are parsed."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from fleetdss.hosts import limits
from fleetdss.hosts.xlsx.markup import Element, parse, serialise
from fleetdss.hosts.xlsx.package import Package

_ROOT = re.compile(rb"<((?:[\w.-]+:)?worksheet)\b[^>]*>")
_DATA_START = re.compile(rb"<((?:[\w.-]+:)?)sheetData\b[^>]*?(/?)>")
_ROW_NUMBER = re.compile(rb"""[^>]*?\sr\s*=\s*["'](\d+)""")
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']([\w-]+)""")


@dataclass(frozen=True, slots=True)
class Block:
    xml: bytes
    after_row: int  # the last row before it, counted from 0
    last_row: int


class SheetStream:
    """`head` is the XML up to the first row. `tail`, from the end of the last, is known once `blocks` has run out."""

    def __init__(self, package: Package, part: str, name: str) -> None:
        limits.check_bytes(f'Unpacked, the sheet "{name}"', package.size(part), limits.SHEET_BYTES)
        self._name = name
        self._chunks = _as_utf8(package.chunks(part))
        self._buffer = b""
        while not (start := _DATA_START.search(self._buffer)):
            self._read_more()
        root = _ROOT.search(self._buffer)
        if root is None:
            raise ValueError("not a worksheet")
        self.prefix = start[1]
        self._open, self._close = root[0], b"</%s>" % root[1]
        self._data_end = b"</%ssheetData>" % self.prefix
        self.head = self._buffer[: start.start()] + b"<%ssheetData>" % self.prefix
        self.tail = b""
        self._buffer = (self._data_end if start[2] else b"") + self._buffer[start.end() :]

    def blocks(self) -> Iterator[Block]:
        row_start = b"<%srow" % self.prefix
        last_row = -1
        while not self.tail:
            cut = self._buffer.find(self._data_end[:-1])
            if cut >= 0:
                while self._read_more(required=False):
                    pass
                xml, self.tail = self._buffer[:cut], self._buffer[cut:]
            else:
                cut = max(self._buffer.rfind(row_start), 0)
                xml, self._buffer = self._buffer[:cut], self._buffer[cut:]
                self._read_more()
            if row_start in xml:
                number = _ROW_NUMBER.match(xml, xml.rfind(row_start))
                block = Block(xml, last_row, int(number[1]) - 1 if number else last_row + xml.count(row_start))
                last_row = block.last_row
                yield block

    def filled_cells(self, block: Block) -> int:
        """Counted without parsing. Cells that are merely formatted are left out."""
        end = b"</%sc" % self.prefix
        cells = block.xml.count(end)
        return cells and cells - block.xml.count(b'">' + end)

    def parse_rows(self, xml: bytes) -> Element:
        """An element whose children are the rows."""
        return parse(self._open + xml + self._close)

    def rows_xml(self, parent: Element) -> bytes:
        """Undoes `parse_rows`."""
        whole = etree.tostring(parent, encoding="UTF-8", xml_declaration=False)
        return whole[whole.index(b">") + 1 : whole.rindex(b"<")] if len(parent) else b""

    def frame(self) -> Element:
        """The worksheet without its rows."""
        if not self.tail:
            for _ in self.blocks():
                pass
        return parse(self.head + self.tail)

    def around_rows(self, frame: Element) -> tuple[bytes, bytes]:
        """The XML of a `frame`, before and after its rows."""
        start, end = b"<%ssheetData>" % self.prefix, self._data_end
        head, _, tail = serialise(frame).partition(start[:-1] + b"/>")
        return head + start, end + tail

    def _read_more(self, *, required: bool = True) -> bool:
        chunk = next(self._chunks, None)
        if chunk is None:
            if required:
                raise ValueError("the sheet ends too soon")
            return False
        limits.check_bytes(f'Unpacked, one row or the layout of "{self._name}"', len(self._buffer), limits.TREE_BYTES)
        self._buffer += chunk
        return True


def numbered_rows(parent: Element, after_row: int) -> Iterator[tuple[int, Element]]:
    """A row may leave out its number, and then follows the one before."""
    for row in parent:
        number = row.get("r")
        after_row = int(number) - 1 if number else after_row + 1
        if not 0 <= after_row < limits.SHEET_ROWS:
            raise ValueError(f"{number} is not a row")
        yield after_row, row


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks, b"")
    declared = _DECLARED_ENCODING.match(first)
    encoding = declared[1].decode().lower() if declared else "utf-8"
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    if encoding == "utf-8":
        yield first
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    yield re.sub(r"^<\?xml[^>]*>", "", decoder.decode(first)).encode()
    yield from (decoder.decode(chunk).encode() for chunk in chunks)
