"""One CSV file, read as Excel saves it in any country, and written so that text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from pathlib import Path

from fleetdss.hosts import atomic
from fleetdss.hosts.cells import Grid, Value
from fleetdss.hosts.decoding import decode
from fleetdss.hosts.sheet import Styled
from fleetdss.hosts.style import plain_value
from fleetdss.hosts.values import FORMULA_STARTS, date_if_midnight, storable, whole_if_possible


def read_csv(path: Path) -> Grid:
    text = decode(path.read_bytes())
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
    return Grid(
        path.stem, [[re.sub(r"^'(?='*[-=+@\t\r])", "", f) or None for f in row] for row in rows], delimiter=delimiter
    )


def write_csv(path: Path, rows: Iterable[Sequence[Value | Styled]]) -> None:
    atomic.write_bytes(path, csv_bytes(rows))


def csv_bytes(rows: Iterable[Sequence[Value | Styled]]) -> bytes:
    stream = io.StringIO(newline="")
    csv.writer(stream).writerows([field_text(plain_value(cell)) for cell in row] for row in rows)
    text = stream.getvalue()
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")


def field_text(value: Value) -> str:
    value = storable(value)
    if isinstance(value, datetime):
        value = date_if_midnight(value)
    if isinstance(value, str):
        return f"'{value}" if value.lstrip("'").startswith(FORMULA_STARTS) else value
    if isinstance(value, float):
        return str(whole_if_possible(value))
    return "" if value is None else str(value)
