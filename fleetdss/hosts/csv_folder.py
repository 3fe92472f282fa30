"""A folder with one CSV file for each sheet."""

from collections.abc import Sequence
from pathlib import Path

from fleetdss.hosts import atomic
from fleetdss.hosts.cells import Grid
from fleetdss.hosts.csv_files import csv_bytes, read_csv
from fleetdss.hosts.memory import edited, edits_by_sheet
from fleetdss.hosts.sheet import CellEdit, Sheet


class CsvFolder:
    def __init__(self, path: Path) -> None:
        self.path = path

    def sheet_names(self) -> list[str]:
        return sorted(file.stem for file in self.path.glob("*.csv"))

    def read(self, sheet: str) -> Grid:
        return read_csv(self.path / f"{sheet}.csv")

    def write(self, sheets: Sequence[Sheet], edits: Sequence[CellEdit] = (), show: str | None = None) -> None:
        files = {f"{sheet.name}.csv": csv_bytes(sheet.rows) for sheet in sheets}
        for name, own in edits_by_sheet(edits).items():
            files[f"{name}.csv"] = csv_bytes(edited(self.read(name), own).rows)
        atomic.write_folder(self.path, files)
