"""Keeps Excel tables and filters around their cells when rows or columns are added, as typing them would."""

from collections.abc import Sequence
from dataclasses import replace

from fleetdss.errors import Finding, InputError
from fleetdss.hosts.cells import Value, address
from fleetdss.hosts.sheet import Area
from fleetdss.hosts.xlsx.book import Book, Tab
from fleetdss.hosts.xlsx.markup import Element, absolute_reference, area_reference, encode_text, new_child, parse_area

Changes = dict[int, dict[int, Value]]  # by row and then column


def grow_ranges(book: Book, tab: Tab, frame: Element, changes: Changes) -> None:
    parts = book.package.related(tab.part, "table")
    areas = {part: parse_area(book.package.tree(part).get("ref", "")) for part in parts}
    for part in parts:
        table, old = book.package.tree(part), areas.pop(part)
        has_header = table.get("headerRowCount", "1") != "0"
        new = old
        if has_header and table.get("tableType", "worksheet") == "worksheet":
            new = _widened(new, changes, list(areas.values()))
        if table.get("totalsRowCount", "0") == "0":
            new = _lengthened(new, changes, list(areas.values()))
        headings = {
            c: v for c, v in changes.get(old.first_row, {}).items() if has_header and new.holds(old.first_row, c)
        }
        if new != old or headings:
            _resize_table(book.package.edit(part), old, new)
            _name_columns(book.package.edit(part), tab, new, headings)
        areas[part] = new
    sheet_filter = frame.find("{*}autoFilter")
    if sheet_filter is not None and sheet_filter.get("ref"):
        tables = list(areas.values())
        area = _lengthened(_widened(parse_area(sheet_filter.get("ref", "")), changes, tables), changes, tables)
        sheet_filter.set("ref", area_reference(area))
        for name in book.names_of(tab):
            if name.get("name") == "_xlnm._FilterDatabase":
                name.text = absolute_reference(tab.name, area)


def _widened(area: Area, changes: Changes, obstacles: Sequence[Area]) -> Area:
    while isinstance(changes.get(area.first_row, {}).get(area.last_column + 1), str):
        wider = replace(area, last_column=area.last_column + 1)
        if any(_overlap(wider, other) for other in obstacles):
            break
        area = wider
    return area


def _lengthened(area: Area, changes: Changes, obstacles: Sequence[Area]) -> Area:
    while True:
        longer = replace(area, last_row=area.last_row + 1)
        values = changes.get(longer.last_row, {})
        filled = any(value is not None and longer.holds(longer.last_row, column) for column, value in values.items())
        if not filled or any(_overlap(longer, other) for other in obstacles):
            return area
        area = longer


def _overlap(one: Area, other: Area) -> bool:
    corner = max(one.first_row, other.first_row), max(one.first_column, other.first_column)
    return one.holds(*corner) and other.holds(*corner)


def _resize_table(table: Element, old: Area, new: Area) -> None:
    table.set("ref", area_reference(new))
    for own_filter in table.iterfind("{*}autoFilter"):
        above_totals = new.last_row - int(table.get("totalsRowCount", 0))
        own_filter.set("ref", area_reference(replace(new, last_row=above_totals)))
    for columns in table.iterfind("{*}tableColumns"):
        for _ in range(new.last_column - old.last_column):
            new_child(columns, "tableColumn", id=str(1 + max(int(column.get("id", 0)) for column in columns)))
        columns.set("count", str(len(columns)))


def _name_columns(table: Element, tab: Tab, area: Area, headings: dict[int, Value]) -> None:
    """Excel offers to repair a table whose column names differ from its heading cells, or from each other."""
    columns = table.findall("{*}tableColumns/{*}tableColumn")
    for column, heading in headings.items():
        name = encode_text(heading).replace("\n", "_x000a_") if isinstance(heading, str) else ""
        own = columns[column - area.first_column]
        if not name or any(other is not own and other.get("name", "").lower() == name.lower() for other in columns):
            message = "the heading of an Excel table must be text of its own. Convert the table to a range."
            raise InputError([Finding(message, tab.name, address(area.first_row, column))])
        own.set("name", name)
