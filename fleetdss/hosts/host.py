"""What every host offers: a workbook file, a CSV folder, or a workbook open in Excel or LibreOffice."""

from collections.abc import Sequence
from typing import Protocol

from fleetdss.hosts.cells import Grid
from fleetdss.hosts.sheet import CellEdit, Sheet


class Host(Protocol):
    def sheet_names(self) -> list[str]:
        """As the user spelt them, hidden sheets included."""

    def read(self, sheet: str) -> Grid:
        """The sheet of exactly this name."""

    def write(self, sheets: Sequence[Sheet], edits: Sequence[CellEdit] = (), show: str | None = None) -> None:
        """Writes all of it or none, and leaves the rest as it is. `show` names a sheet to bring forward."""
