"""What an export can hold: loads, or trucks."""

from dataclasses import replace

from fleetdss.operations.exports import ExportKind
from fleetdss.operations.geography import position_columns
from fleetdss.operations.headings import FLEET_PATTERNS, LOAD_PATTERNS
from fleetdss.tables.declaration import Column
from fleetdss.tables.schema import FLEET, LOADS

ONE_OFF_FIELDS = ("origin", "destination", "periods", "vehicle_type", "own_margin", "third_party_margin", "penalty")

LOAD_EXPORT = ExportKind(
    replace(
        LOADS,
        key=(),
        columns=(
            *(replace(LOADS.column(name), default=None) for name in ("load", "lane", "quantity", "earliest", "latest")),
            LOADS.column("customer"),
            # These may hold anything where the lane says it all, so they are checked only once they are written.
            *(replace(LOADS.column(name), refers_to=None) for name in ONE_OFF_FIELDS),
            Column("status", "text", "Cancelled, delivered and the like close the load."),
        ),
    ),
    LOAD_PATTERNS,
    needs=((("load",),), (("lane",), ("origin", "destination"))),
)

FLEET_EXPORT = ExportKind(
    replace(
        FLEET,
        key=(),
        most_rows=1_000_000,
        columns=(
            FLEET.column("vehicle"),
            Column("vehicle_type", "name", "Needed only to add a truck."),
            Column("location", "text", "One of the case's locations. Beside coordinates it may be any address."),
            *position_columns(),
            Column("time", "date", "When the truck was there."),
            FLEET.column("available"),
            replace(FLEET.column("out_of_service"), default=None),
        ),
    ),
    FLEET_PATTERNS,
    needs=((("vehicle",),), (("location",), ("latitude", "longitude"), ("position",))),
)

KINDS = (LOAD_EXPORT, FLEET_EXPORT)

# An export gives only some of these, so one that is absent is no news.
ALTERNATIVE_FIELDS = {name for kind in KINDS for need in kind.needs for group in need for name in group}
