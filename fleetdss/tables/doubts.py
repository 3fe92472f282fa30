"""Warns of input that can be planned, but is probably not what was meant."""

from collections.abc import Mapping

import numpy as np

from fleetdss.model.arrays import Bools
from fleetdss.model.problem import Problem
from fleetdss.model.timetable import Timetable
from fleetdss.tables.names import quoted
from fleetdss.tables.network import defining_rows
from fleetdss.tables.records import TableData


def warn_of_doubts(problem: Problem, tables: Mapping[str, TableData]) -> None:
    """Each check is skipped while a table that it depends on has errors, which might be its only cause."""

    def clean(*names: str) -> bool:
        return not any(tables[name].has_errors for name in ("Settings", "Locations", "VehicleTypes", "Lanes", *names))

    if clean("Rates"):
        _warn_of_lanes_without_trucks(problem, tables["Lanes"])
    if clean("Rates", "EmptyMoves", "Fleet", "Loads"):
        _warn_of_dead_ends(problem, tables["Locations"])
    if clean():
        _warn_of_short_horizon(problem, tables["Settings"])
    if clean("Fleet") and not problem.state.trucks:
        tables["Fleet"].report("no truck of your own is in service. Add your trucks here.", severity="warning")


def _ever_priced(prices: Timetable) -> Bools:
    priced: Bools = ~np.isnan(prices.usual)
    for entries in prices.exceptions.values():
        for index, price in entries.items():
            priced[index] |= price == price
    return priced


def _warn_of_lanes_without_trucks(problem: Problem, lanes: TableData) -> None:
    network = problem.network
    carried = (_ever_priced(network.own_margin) | _ever_priced(network.third_party_margin)).any(axis=1)
    for record, allowed in zip(lanes.sound(), carried.tolist(), strict=False):  # one-off lanes come last
        if not allowed:
            record.warn(
                "lane", f"no truck may carry lane {quoted(record['lane'])}. Give it a margin on the Rates sheet."
            )


def _warn_of_dead_ends(problem: Problem, locations: TableData) -> None:
    network = problem.network
    if len(network.locations) < 2:
        return
    way_out = _ever_priced(network.empty_cost).any(axis=(1, 2))
    leaves = _ever_priced(network.own_margin).any(axis=1) & (network.lane_origin != network.lane_destination)
    way_out[network.lane_origin[leaves]] = True
    for record, has_way_out in zip(defining_rows(locations), way_out.tolist(), strict=True):
        if not has_way_out:
            record.warn(
                "location",
                f"{quoted(record['location'])} has no way out, so a truck there stays for good. "
                "Add an empty move or a lane from it.",
            )


def _warn_of_short_horizon(problem: Problem, settings: TableData) -> None:
    horizon = problem.settings.horizon
    longest = int(max(problem.network.lane_periods.entries(), default=0))
    if horizon < longest:
        cell = next((record.cell("value") for record in settings if record["setting"] == "horizon"), None)
        settings.report(
            f"the horizon ({horizon}) is shorter than the longest trip ({longest} periods), so the plan cannot see "
            f"where that trip leaves a truck. Set it to {longest + 1} or more.",
            cell,
            "warning",
        )
