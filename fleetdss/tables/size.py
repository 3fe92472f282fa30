"""Refuses a case that is too large to plan, before its arrays are made."""

from collections.abc import Mapping

from fleetdss.model.problem import Problem
from fleetdss.tables import limits
from fleetdss.tables.records import TableData


def model_size(horizon: int, locations: int, types: int, lanes: int) -> int:
    """The choices over the horizon: for each period and type, a move between any two locations or along a lane."""
    return horizon * types * (locations**2 + lanes)


def fits_model_size(tables: Mapping[str, TableData], one_offs: int, horizon: int) -> bool:
    locations, types, lanes = (len(tables[name].records) for name in ("Locations", "VehicleTypes", "Lanes"))
    size = model_size(horizon, locations, types, lanes + one_offs)
    if size > limits.MODEL_SIZE:
        tables["Settings"].report(
            f"a horizon of {horizon} with {locations:,} locations, {lanes + one_offs:,} lanes and {types} truck types "
            f"makes {size:,} possible moves, above the limit of {limits.MODEL_SIZE:,}. Shorten the horizon, or merge "
            "nearby locations or similar types."
        )
    return size <= limits.MODEL_SIZE


def check_truckloads(problem: Problem, tables: Mapping[str, TableData]) -> None:
    booked = sum(load.quantity for load in problem.state.loads)
    expected = 0.0
    if tables["Forecast"].records:
        for period in range(1, problem.settings.horizon):
            expected += sum(entry.mean for entry in problem.load_forecast.at(period).tolist() if entry)
    if booked + expected > limits.TRUCKLOADS:
        tables["Loads" if booked > expected else "Forecast"].report(
            f"{booked:,} truckloads are booked and {expected:,.0f} expected over the horizon, above the limit of "
            f"{limits.TRUCKLOADS:,}. Check that quantities are in truckloads, not in kg or pallets."
        )
