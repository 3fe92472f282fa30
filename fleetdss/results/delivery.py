"""Puts an action's outcome on the disk: into the case itself, or into the place that `--out` names."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from fleetdss.actions.outcome import Outcome
from fleetdss.errors import InputError
from fleetdss.hosts import atomic
from fleetdss.hosts.files import CsvFolder, WorkbookFile, create, open_host
from fleetdss.hosts.host import Host
from fleetdss.hosts.memory import MemoryHost
from fleetdss.hosts.sheet import Sheet
from fleetdss.results.names import DASHBOARD, PRINT, SEAL

_WORKBOOKS = (".xlsx", ".xlsm")
_NOT_FOLDERS = (".csv", ".json", ".ods", ".txt", ".xls", ".xlsb")


def check_destination(case: Path, out: Path | None, *, changes_csv: bool = False) -> None:
    """Refuses, ahead of a long run, what `deliver` could not or must not write."""
    if out is None or _is_same(case, out):
        if not case.is_dir():
            atomic.check_writable(case)
        elif out is not None or changes_csv:
            raise InputError("A CSV case is never written to. Give --out the name of a workbook or of another folder.")
    elif out.suffix.lower() in _NOT_FOLDERS and not out.is_dir():
        raise InputError(f"--out cannot write {out.name}. Name a workbook (.xlsx or .xlsm), or a folder for CSV files.")
    else:
        _check_replaceable(out)
        if _is_workbook(out):
            atomic.check_writable(out)


def deliver(
    outcome: Outcome, host: WorkbookFile | CsvFolder, out: Path | None, *, changes_csv: bool = False
) -> Path | None:
    """Returns the path that was written, if any."""
    if not outcome.sheets and not outcome.edits:
        return None
    if out is None or _is_same(host.path, out):
        if isinstance(host, CsvFolder):
            return None
        host.write(outcome.sheets, outcome.edits, outcome.show)
        return host.path
    _check_replaceable(out)  # again: it may have been edited during the run
    if not _is_workbook(out):
        create(out, _whole_case(host, outcome) if changes_csv else _bare_tables(outcome.sheets), overwrite=True)
    elif isinstance(host, WorkbookFile):
        host.write_copy(out, outcome.sheets, outcome.edits, outcome.show)
    else:
        create_workbook(out, _edited(host, outcome), outcome)
    _seal(out)
    return out


def create_workbook(path: Path, case: Host, outcome: Outcome) -> None:
    """A workbook in the template's style, with the case's inputs and the outcome's sheets."""
    from fleetdss.tables.convert import case_sheets

    has_buttons = path.suffix.lower() == ".xlsm"
    project = None
    if has_buttons:
        from fleetdss.addin.build import workbook_project

        project = workbook_project()
    inputs = case_sheets(case, buttons=has_buttons)
    taken = {sheet.name for sheet in outcome.sheets}
    create(path, [*(s for s in inputs if s.name not in taken), *outcome.sheets], vba_project=project, overwrite=True)


def _edited(host: Host, outcome: Outcome) -> MemoryHost:
    copy = MemoryHost(host.read(name) for name in host.sheet_names())
    copy.write(outcome.sheets, outcome.edits)
    return copy


def _whole_case(host: Host, outcome: Outcome) -> list[Sheet]:
    copy = _edited(host, outcome)
    return [Sheet(name, copy.read(name).rows) for name in copy.sheet_names() if name != SEAL]  # type: ignore[arg-type]


def _bare_tables(sheets: Sequence[Sheet]) -> list[Sheet]:
    """What is of use as CSV: each table with its headings in the first line."""
    tables = []
    for sheet in sheets:
        if sheet.role == "hidden" or sheet.name in (DASHBOARD, PRINT):
            continue
        if area := sheet.filter_area:
            shown = [index for index, column in enumerate(sheet.columns) if not column.hidden]
            rows = sheet.rows[area.first_row : area.last_row + 1]
            tables.append(replace(sheet, rows=[[row[index] for index in shown if index < len(row)] for row in rows]))
        else:
            tables.append(sheet)
    return tables


def _seal(path: Path) -> None:
    """Records the cells as written, so that a later run knows that replacing them loses nobody's work."""
    host = open_host(path)
    host.write([Sheet(SEAL, [[_digest(host)], ["fleetdss wrote this with --out."]], role="hidden")])


def _check_replaceable(out: Path) -> None:
    if not out.exists() or (out.is_file() and _is_workbook(out) and out.stat().st_size == 0):
        return
    if out.is_dir() and not _is_workbook(out) and not CsvFolder(out).sheet_names():
        return
    with suppress(InputError):
        host = open_host(out)
        if SEAL in host.sheet_names() and host.read(SEAL).rows[:1] == [[_digest(host)]]:
            return
    raise InputError(
        f"{out} already exists, and holds something other than untouched output of fleetdss. "
        "Choose another name for --out, or delete it first."
    )


def _digest(host: Host) -> str:
    digest = hashlib.sha256()
    for name in sorted(set(host.sheet_names()) - {SEAL}):
        digest.update(ascii((name, host.read(name).rows)).encode())
    return f"sha256 {digest.hexdigest()}"


def _is_workbook(path: Path) -> bool:
    return path.suffix.lower() in _WORKBOOKS


def _is_same(case: Path, out: Path) -> bool:
    return out.exists() and out.samefile(case)
