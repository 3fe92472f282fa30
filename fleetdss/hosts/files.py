"""Opens and creates cases on the disk."""

from collections.abc import Sequence
from pathlib import Path

from fleetdss.errors import InputError
from fleetdss.hosts import atomic
from fleetdss.hosts.csv_folder import CsvFolder
from fleetdss.hosts.sheet import Sheet
from fleetdss.hosts.workbook_file import WorkbookFile

__all__ = ["CsvFolder", "WorkbookFile", "create", "open_host"]


def open_host(path: Path) -> WorkbookFile | CsvFolder:
    if not path.exists():
        raise InputError(f"{path} does not exist. Check the name and the folder.")
    return CsvFolder(path) if path.is_dir() else WorkbookFile(path)


def create(path: Path, sheets: Sequence[Sheet], *, vba_project: bytes | None = None, overwrite: bool = False) -> None:
    if path.exists() and not overwrite:
        raise InputError(f"{path} already exists. Choose another name.")
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        from fleetdss.hosts.xlsx.writer import build

        atomic.write_bytes(path, build(sheets, vba_project))
    else:
        CsvFolder(path).write(sheets)
