"""Finds a table among the sheets, its header among the rows, and its rows among titles, totals and notes."""

import re
from collections.abc import Sequence

from fleetdss.hosts.cells import Cell, Grid, address
from fleetdss.hosts.host import Host
from fleetdss.tables.declaration import Table
from fleetdss.tables.names import closest, label_key, quoted
from fleetdss.tables.numbers import CURRENCY
from fleetdss.tables.records import TableData
from fleetdss.tables.schema import TABLES
from fleetdss.tables.values import cell_text, is_blank

_ROWS_ABOVE_HEADER = 50  # not counting blank ones
_LONGEST_HEADING = 100
_CLOSE = 0.8
# Other units, as in "Periods (hours)", would change the meaning, so they are not passed over.
_REMARK = re.compile(rf"[(\[]\s*(?:{CURRENCY.pattern}|optional|required)\s*[)\]]\s*$", re.I)
_TOTALS = {"total", "totals", "grandtotal", "subtotal", "sum", "totalgeral", "totalgeneral", "summe"}


def sheets_named(host: Host, table: Table) -> list[str]:
    return [name for name in host.sheet_names() if label_key(name) == label_key(table.name)]


def locate(host: Host, table: Table) -> TableData:
    """The table's sheet and header, without its records."""
    names = sheets_named(host, table)
    if len(names) == 1:
        return find_header(host.read(names[0]), table)
    data = TableData(table, readable=not (names or table.required))
    if names:
        data.report(f"{' and '.join(map(quoted, names))} are both this table. Rename or remove one.")
        return data
    ours = {label_key(other.name) for other in TABLES}
    guess = closest(table.name, [name for name in host.sheet_names() if label_key(name) not in ours], 0.85)
    rename = f"If {quoted(guess)} is meant to be it, rename that to {quoted(table.title)}."
    if table.required:
        headings = ", ".join(column.heading for column in table.columns if column.required)
        data.report(f"this table is missing. {rename if guess else f'Add it, with the headings {headings}.'}")
    elif guess and _looks_like(host.read(guess), table):
        data.report(f"there is no such table, so none is used. {rename}", severity="warning")
    return data


def _looks_like(grid: Grid, table: Table) -> bool:
    return find_header(grid, table).readable


def find_header(grid: Grid, table: Table) -> TableData:
    """The header is the first of the rows that name most columns."""
    data = TableData(table, grid)
    for warning in grid.warnings:
        data.report(warning, severity="warning")
    by_key = {label_key(column.name): column.name for column in table.columns}
    best: list[tuple[str, int]] = []
    filled = (row for row, cells in enumerate(grid.rows) if not all(map(is_blank, cells)))
    candidates = [row for row, _ in zip(filled, range(_ROWS_ABOVE_HEADER), strict=False)]
    for row in candidates:
        keys = map(_heading_key, grid.rows[row])
        named = [(by_key[key], position) for position, key in enumerate(keys) if key in by_key]
        if len(dict(named)) > len(dict(best)):
            best, data.header_row = named, row
    if not candidates:
        return data
    if not best:
        data.header_row = candidates[0]
    for name, position in best:
        if data.positions.setdefault(name, position) != position:
            first = address(data.header_row, data.positions[name])
            message = f"the heading {quoted(table.column(name).heading)} is also in {first}. Rename or remove one."
            data.report(message, address(data.header_row, position))
    _check_headings(data, grid.rows[data.header_row])
    data.readable = not data.has_errors
    return data


def _heading_key(cell: Cell) -> str:
    return label_key(_REMARK.sub("", cell)) if isinstance(cell, str) and len(cell) < _LONGEST_HEADING else ""


def _check_headings(data: TableData, header: Sequence[Cell]) -> None:
    absent = {column.heading: column for column in data.table.columns if column.name not in data.positions}
    for position, cell in enumerate(header):
        if position in data.positions.values() or not isinstance(cell, str) or not absent:
            continue
        guess = closest(re.sub(r"\(.*\)|\[.*\]", "", cell[:_LONGEST_HEADING]), absent, _CLOSE)
        if guess is not None:
            required = absent.pop(guess).required
            effect = "is not a known heading" if required else "is not a known heading, so its column is ignored"
            message = f"{quoted(cell_text(cell))} {effect}. Did you mean {quoted(guess)}?"
            data.report(message, address(data.header_row, position), "error" if required else "warning")
    missing = [quoted(heading) for heading, column in absent.items() if column.required]
    if missing or not (data.positions or data.has_errors):
        lacking = " or ".join(missing or map(quoted, absent))
        data.report(f"no column is headed {lacking}. Add or correct the heading.", address(data.header_row, 0))


def body_rows(data: TableData, grid: Grid) -> list[int]:
    """The rows that hold records: not blank ones, repeated headers, totals or notes at the foot."""
    positions = sorted(data.positions.values())
    if not positions:
        return []
    header = grid.rows[data.header_row]
    first = positions[0]
    rows = []
    for row in range(data.header_row + 1, len(grid.rows)):
        cells = grid.rows[row]
        if any(position < len(cells) and not is_blank(cells[position]) for position in positions) and not (
            len(positions) > 1 and cells[first : positions[-1] + 1] == header[first : positions[-1] + 1]
        ):
            rows.append(row)
    while rows and (kind := _footer_kind(data, grid, rows)):
        data.report(f"this row is taken as {kind}, and is ignored.", address(rows.pop(), first), "warning")
    return rows


def _footer_kind(data: TableData, grid: Grid, rows: list[int]) -> str | None:
    cells = grid.rows[rows[-1]]
    texts = [cell for cell in cells if not is_blank(cell)]
    if not isinstance(texts[0], str):
        return None
    names = [position for name, position in data.positions.items() if data.table.column(name).kind == "name"]
    named = [cells[position] for position in names if position < len(cells) and not is_blank(cells[position])]
    if label_key(texts[0]) in _TOTALS and named in ([], [texts[0]]):
        return "a total"
    # A note stands alone in its row, below a gap, and reads like a sentence and not like a name.
    block = len(rows) - 1
    while block and rows[block - 1] == rows[block] - 1 and len(rows) - block < 5:
        block -= 1
    below_gap = block > 0 and rows[block - 1] < rows[block] - 1
    wordy = re.search(r": |^[*#]", texts[0]) or len(texts[0].split()) >= (3 if data.table.key[1:] else 5)
    return "a note" if len(texts) == 1 and below_gap and wordy else None
