"""Whether a column's cells look like what its heading would make them: "Pickup" can head towns, dates or hours."""

import re
from collections.abc import Callable
from datetime import date
from itertools import groupby

from fleetdss.hosts.cells import Value
from fleetdss.inputs.exports.cells.amounts import amount_readings, read_hours
from fleetdss.inputs.exports.cells.words import is_equipment, is_out_of_service, read_flag, standing_of, stop_kind
from fleetdss.inputs.exports.cells.written_times import Written, as_written, read_written
from fleetdss.inputs.exports.headings.fields import Holds
from fleetdss.inputs.reading.values import cell_text
from fleetdss.places.coordinates import parse_degrees, parse_position

Words = frozenset[str]
_MOST_ROWS_OF_A_LOAD = 30
_SHARE = 0.4  # of the cells, since some are always wrong


def looks_like(holds: Holds, values: list[Value], words: Words) -> bool:
    """`values` is a sample without blanks. An empty one looks like anything that its heading alone can show."""
    if not values:
        is_hourly = "date" not in words and bool(words & {"time", "hours", "window"})
        return {"hour": is_hourly, "day": not is_hourly}.get(holds, holds not in ("town", "position", "stop"))
    if holds == "id" and words == {"load"} and _keeps_recurring(values):
        return False
    test = _TESTS.get(holds, lambda value, words: True)
    return sum(test(value, words) for value in values) >= _SHARE * len(values)


def _keeps_recurring(values: list[Value]) -> bool:
    """Under "Load", a weight or a kind of goods comes back all the time. A number's rows stand together."""
    runs, distinct = sum(1 for _ in groupby(values)), len(set(values))
    return runs > 1.5 * distinct + 2 or (distinct == 1 and len(values) > _MOST_ROWS_OF_A_LOAD)


def _is_truck(value: Value, words: Words) -> bool:
    return not (is_equipment(text := cell_text(value)) or re.fullmatch("mi|miles|km|kg|lbs?", text.lower()))


def _is_type(value: Value, words: Words) -> bool:
    """Under "Equipment" or "Trailer", a number or a plate is one particular trailer."""
    return "type" in words or not re.fullmatch(r"([A-Za-z-]*\d){3,}[A-Za-z]*", cell_text(value)[:20])


def _is_number(value: Value, words: Words) -> bool:
    if isinstance(value, str):
        return bool(amount_readings(value)[0])
    return isinstance(value, int | float) and not isinstance(value, bool)


def _is_day(value: Value, words: Words) -> bool:
    """Under "Booking" alone, five digits are more likely its number than a spreadsheet's date."""
    if words == {"booked"} and re.fullmatch(r"\d{5}(\.0+)?", cell_text(value)):
        return False
    written = as_written(value)
    return written is not None and written.day is not None


def _is_hour(value: Value, words: Words) -> bool:
    """A bare number is an hour only under a heading that says so."""
    if _is_day(value, words) or isinstance(value, bool):
        return False
    if _is_number(value, words):
        return bool(words & {"time", "hours", "window"}) or words in ({"earliest"}, {"due"})
    return read_written(cell_text(value)) is not None


def _is_place(value: Value, words: Words) -> bool:
    text = cell_text(value)
    if isinstance(value, date | bool):
        return False
    if _is_number(value, words):  # a ZIP code, or a depot's number
        return not (len(words) == 1 and words & {"pickup", "delivery", "start", "end"} and _is_day(value, words))
    return read_written(text) in (None, Written()) or not re.search(r"\d", text)


def _is_state(value: Value, words: Words) -> bool:
    return isinstance(value, str) and not re.search(r"\d", value) and (len(value) < 4 or not standing_of(value))


def _is_answer(value: Value, words: Words) -> bool:
    """Under "Available", 0 and 1 are periods."""
    text = cell_text(value)
    is_clear = read_flag(text) is not None or is_out_of_service(text) is not None
    return is_clear and not ("available" in words and text.isdigit())


_TESTS: dict[Holds, Callable[[Value, Words], bool]] = {
    "id": lambda value, words: "id" in words or bool(re.search(r"\d", cell_text(value))),
    "stop": lambda value, _: stop_kind(cell_text(value)) is not None,
    "truck": _is_truck,
    "equipment": _is_type,
    "answer": _is_answer,
    "place": _is_place,
    "town": lambda value, _: bool(re.search(r"[a-zA-Z](, ?| ?/ ?| - )[A-Z]{2}( \d{5})?$", cell_text(value))),
    "state": _is_state,
    "degrees": lambda value, words: _is_number(value, words) or parse_degrees(cell_text(value)) is not None,
    "position": lambda value, _: parse_position(cell_text(value)) is not None,
    "day": _is_day,
    "hour": _is_hour,
    "count": _is_number,
    "whole": _is_number,
    "amount": _is_number,
    "rate": _is_number,
    "hours": lambda value, _: read_hours(value) is not None,
}
