"""A workbook on the disk."""

from collections.abc import Sequence
from pathlib import Path

from fleetdss.hosts import atomic
from fleetdss.hosts.cells import Grid
from fleetdss.hosts.sheet import CellEdit, Sheet
from fleetdss.hosts.xlsx.reader import XlsxReader


class WorkbookFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._content = path.read_bytes()
        self._reader = XlsxReader(self._content)

    def sheet_names(self) -> list[str]:
        return self._reader.sheet_names()

    def read(self, sheet: str) -> Grid:
        return self._reader.read(sheet)
