"""What is uncertain: the loads and the third-party offers still to come."""

from dataclasses import replace
from functools import partial

import numpy as np

from fleetdss.engine.periods.refitting import refitted
from fleetdss.inputs.history import PERIOD_HISTORY
from fleetdss.inputs.periods.bookings import OFFER_KEY
from fleetdss.inputs.periods.history import loads_that_came
from fleetdss.inputs.periods.network.building import index_of
from fleetdss.inputs.periods.network.timetables import timetable
from fleetdss.inputs.periods.periods import last_period
from fleetdss.inputs.periods.reader import meaning
from fleetdss.inputs.periods.schema import FORECAST, LOADS, SETTINGS
from fleetdss.inputs.reading import limits
from fleetdss.inputs.reading.numbers import number_text
from fleetdss.inputs.reading.reader import TableReader
from fleetdss.inputs.reading.records import Record, TableData
from fleetdss.inputs.reading.row_checks import refuse_duplicates
from fleetdss.inputs.reading.settings import setting_cell
from fleetdss.model.periods.calendar import Calendar, Weekday
from fleetdss.model.periods.forecast import Distribution, DistributionKind
from fleetdss.model.periods.network import Network
from fleetdss.model.periods.problem import Past, Problem
from fleetdss.model.periods.timetable import Index, Timetable

_NEEDS = {"overdispersed": "variance", "empirical": "observations"}


def read_load_forecasts(data: TableData, network: Network, calendar: Calendar) -> tuple[Timetable, Timetable]:
    """The rows that are a first guess, and the others."""
    lanes = index_of(lane.name for lane in network.lanes)
    rows: dict[bool, list[tuple[Record, Index, Distribution]]] = {True: [], False: []}
    for record in data.sound():
        if record["first_guess"] and not (record["period"] is None or isinstance(record["period"], Weekday)):
            record.refuse("first_guess", "a first guess is for every day or a weekday. Clear this cell, or Period.")
        elif (distribution := _distribution(record)) and record["lane"] in lanes and _is_ahead(record, calendar):
            rows[record["first_guess"]].append((record, (lanes[record["lane"]],), distribution))
    blank = np.full(len(lanes), None, dtype=object)
    return timetable(calendar, blank, rows[True]), timetable(calendar, blank, rows[False])


def with_fitted_forecast(problem: Problem, reader: TableReader, first_guess: Timetable, extra: Timetable) -> Problem:
    settings, cell = reader.read(SETTINGS), setting_cell(reader.read(SETTINGS), "forecast")
    if problem.calendar.plan_date is None:
        settings.report("a fitted forecast follows the days of the week. Fill in the plan date, or choose typed.", cell)
        return problem
    history = reader.read(PERIOD_HISTORY)
    loads, since = loads_that_came(history, reader.read(LOADS), problem.network, problem.calendar)
    problem = refitted(replace(problem, past=Past(loads, since, first_guess, extra)))
    if not since and not any(first_guess.entries()) and not (history.has_errors or reader.read(FORECAST).has_errors):
        settings.report(
            "History is empty, so there is no forecast to fit until Next period fills it. "
            'To start from your own figures, put "yes" under First guess on Forecast.',
            cell,
            "warning",
        )
    return problem


def read_offer_forecast(data: TableData, network: Network, calendar: Calendar) -> Timetable:
    types = index_of(network.vehicle_types)
    unconfirmed = [record for record in data.sound() if record["confirmed"] is None]
    refuse_duplicates(unconfirmed, OFFER_KEY, partial(meaning, calendar))
    rows = []
    for record in unconfirmed:
        if record["mean"] is None and record["observations"] is None:
            record.warn("confirmed", "this row has neither confirmed trucks nor a mean, so it is ignored. Fill one in.")
        elif (distribution := _distribution(record)) and _is_ahead(record, calendar):
            index = (network.location_index[record["location"]], types[record["vehicle_type"]])
            rows.append((record, index, distribution))
    return timetable(calendar, np.full((len(network.locations), len(types)), None, dtype=object), rows)


def _is_ahead(record: Record, calendar: Calendar) -> bool:
    when = record["period"]
    return when is None or isinstance(when, Weekday) or last_period(calendar, when) > 0


def _distribution(record: Record) -> Distribution | None:
    """None if the row is refused."""
    mean, variance, observations = record["mean"], record["variance"], record["observations"]
    implied: DistributionKind = "empirical" if observations else "poisson" if variance is None else "overdispersed"
    kind = record["distribution"] or implied
    for other, column in _NEEDS.items():
        if kind == other and record[column] is None:
            record.refuse(column, f"the distribution {kind} needs its {column}. Fill that in, or choose another.")
            return None
        if kind != other and record[column] is not None:
            record.warn(column, f"the distribution {kind} ignores this cell. Clear it, or choose {other}.")
    if mean is None and kind == "empirical":
        mean = sum(observations) / len(observations)
    if mean is None:
        record.refuse("mean", "mean is blank. Fill it in, or delete the row.")
    elif kind == "empirical" and mean > 0 and not any(observations):
        record.refuse("observations", "the observations are all 0 but the mean is not. Correct one of them.")
    elif kind == "overdispersed" and mean > 0 and not mean <= variance <= mean * limits.DISPERSION:
        record.refuse(
            "variance",
            f"variance is {number_text(variance)}, but must be from 1 to {limits.DISPERSION:,} times the mean. "
            "For steadier counts, choose fixed or empirical.",
        )
    if not record.sound:
        return None
    return Distribution(
        mean=mean,
        kind=kind,
        variance=variance if kind == "overdispersed" else 0.0,
        observations=observations if kind == "empirical" else (),
        correlation=record["correlation"] or 0.0,
    )
