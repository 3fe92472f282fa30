"""Checks that look at whole rows, whatever the table."""

from collections.abc import Hashable, Iterable, Sequence
from datetime import date

from fleetdss.hosts.cells import Grid, address
from fleetdss.model.calendar import Calendar
from fleetdss.tables.names import fold, quoted
from fleetdss.tables.numbers import CURRENCY
from fleetdss.tables.periods import first_period, last_period
from fleetdss.tables.records import Record, TableData
from fleetdss.tables.values import is_blank


def check_row_lengths(data: TableData, grid: Grid) -> list[Record]:
    """The records whose cells stand under the right headings. In a CSV file, a stray separator shifts them."""
    if grid.delimiter is None:
        return data.records
    width = len(grid.rows[data.header_row])
    lengths = {len(grid.rows[record.row]) for record in data}
    aligned = []
    for record in data:
        cells = grid.rows[record.row]
        # Some programs end every row with a separator.
        if len(cells) > width and (len(lengths) > 1 or not all(map(is_blank, cells[width:]))):
            record.sound = False
            record.values[data.table.columns[0].name] = None
            data.report(
                f"this row has {len(cells)} fields and the header has {width}. Put quotes around any value that holds "
                f"{quoted(grid.delimiter)}, or give the extra column a heading.",
                address(record.row, width),
            )
            data.uncertain.append(data.findings[-1])
        else:
            aligned.append(record)
    return aligned


def check_currencies(data: TableData) -> None:
    """Amounts are added up as they stand, so two currencies in one table cannot both be right."""
    first: tuple[str, str] | None = None
    for column in data.table.columns:
        if column.kind != "money" or column.name not in data.positions:
            continue
        for record in data:
            cell = record.raw(column.name)
            if not isinstance(cell, str) or cell.replace(".", "").isdigit() or not (match := CURRENCY.search(cell)):
                continue
            first = first or (match[0], record.cell(column.name))
            if match[0].upper() != first[0].upper():
                record.warn(
                    column.name,
                    f"this amount is in {match[0]} and {first[1]} is in {first[0]}. Nothing is converted: "
                    "use one currency throughout.",
                )
                return


def refuse_duplicates(records: Iterable[Record], key: Sequence[str], calendar: Calendar) -> None:
    if not key:
        return
    comparable: dict[object, Hashable] = {}
    first_rows: dict[tuple[Hashable, ...], int] = {}
    for record in records:
        values = [record.values[name] for name in key]
        if not record.sound and None in values:
            continue
        for value in values:
            if value not in comparable:
                comparable[value] = _comparable(value, calendar)
        first = first_rows.setdefault(tuple(map(comparable.__getitem__, values)), record.row)
        if first != record.row:
            record.refuse(key[0], _duplicate_message(record, key, first))


def _comparable(value: Hashable, calendar: Calendar) -> Hashable:
    if isinstance(value, date):
        first, last = first_period(calendar, value), last_period(calendar, value)
        return first if first == last else (first, last)
    return fold(value) if isinstance(value, str) else value


def _duplicate_message(record: Record, key: Sequence[str], first: int) -> str:
    labels = [name.replace("_", " ") for name in key]
    if len(key) == 1:
        return f"{labels[0]} {quoted(record[key[0]])} is already in row {first + 1}. Rename or delete one of them."
    return f"row {first + 1} has the same {', '.join(labels[:-1])} and {labels[-1]}. Keep one of the two rows."
