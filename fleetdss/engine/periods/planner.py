"""Makes a whole plan: today's orders with their reasons, the outlook, and the values."""

import math
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import zip_longest

import numpy as np

from fleetdss.engine.periods.adp.passes import Pass, play, profits
from fleetdss.engine.periods.adp.saved_values import SavedValues
from fleetdss.engine.periods.adp.subproblem import Subproblem
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.deciding import Day, decide
from fleetdss.engine.periods.futures import Forecaster
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.periods.orders.promises import unpacked
from fleetdss.engine.periods.policy import Context, earned
from fleetdss.engine.periods.reasons.explain import explain, with_prospects
from fleetdss.engine.periods.reasons.outlook import outlook_of
from fleetdss.engine.periods.reasons.projection import Outturn
from fleetdss.engine.periods.reasons.trying import Trying
from fleetdss.engine.solver.deadline import Deadline
from fleetdss.engine.solver.highs import OutOfTime
from fleetdss.engine.solver.threads import run_both
from fleetdss.engine.values.curves import Curves
from fleetdss.errors import Finding, InputError
from fleetdss.model.orders import Order, Tally
from fleetdss.model.periods.plan import OverrideReport, Plan
from fleetdss.model.periods.problem import Problem
from fleetdss.progress import Progress, part_of, silent

_DECIDING_SHARE = 0.8  # of the time limit; the rest goes to the outlook
_UNAVOIDABLE_PASSES = 10  # the starting values, the outlook, one look ahead and storing, in passes over the horizon
_NEVER_REFUSED = 3.0  # seconds of such work, which may overrun a shorter limit
_MOVES_TO_PROJECT = 400_000
_MANY_MOVES = 1_000  # a period; from here on, luck averages out over many trucks
_DRAWS_IN_A_HURRY = 6  # at a time, under a time limit
_PROJECTION_STREAM = 3


def make_plan(
    problem: Problem,
    saved_values: bytes | None = None,
    progress: Progress = silent,
    *,
    retrain: bool = True,
    reasons: bool = True,
    seconds_elsewhere: float = 0.0,
) -> Plan:
    """Raises InputError for a pin that cannot be kept.

    `saved_values` come from an earlier plan. They are used as they are where nothing but the pins has changed, or
    `retrain` is off. Otherwise training starts from them. `seconds_elsewhere` come off the time limit.
    A study that shows no orders saves work without `reasons`.
    """
    limit = problem.settings.time_limit
    deadline = Deadline(None if limit is None else max(limit - seconds_elsewhere, 0.0))
    promises, saved_values = unpacked(problem, saved_values)
    saved = SavedValues.from_bytes(saved_values) if saved_values else None
    reserve = 0.0 if limit is None else _unavoidable_seconds(problem, limit)
    deciding = Deadline(min(deadline.seconds_left * _DECIDING_SHARE, deadline.seconds_left - reserve))
    context = Context(saved, retrain, deciding, part_of(progress, 0, 0.9))
    free, day = decide(problem, context, promises)
    progress(0.9, "Looking ahead")
    decision = day.decision

    def outlook_and_reasons() -> tuple[list[Order], list[Order]]:
        return outlook_of(day, promises), explain(day, Trying(free, day, deadline)) if reasons else day.orders

    passes, described = run_both(partial(_look_ahead, day, deadline), outlook_and_reasons)
    outlook, orders = described
    outturn, by_draw = Outturn(free.horizon, passes), profits(day.horizon, passes)
    projection = outturn.projection(free.decision, day.orders, deadline)
    orders = with_prospects(problem, day.horizon.length, orders, projection.cover)
    uncertain = problem.has_forecasts
    notes = decision.notes
    if saved_values and saved is None:
        notes += ("The saved values could not be read, so this plan started afresh.",)
    notes += tuple(
        f"Truck {order.vehicle}, load {order.load}. {order.explanation.caution}"
        for order in orders
        if order.explanation and order.explanation.caution
    )
    kept, training = free.decision.saved, decision.training
    if training and saved and kept is saved:
        training = replace(training, reused=True)
    return Plan(
        method=problem.settings.method,
        orders=tuple(orders),
        outlook=tuple(outlook),
        tally=outturn.tally() if uncertain else Tally.of([*day.orders, *outlook]),
        projection=projection,
        profit_error=1.96 * float(by_draw.std(ddof=1)) / math.sqrt(len(by_draw)) if len(by_draw) > 1 else 0.0,
        training=training,
        overrides=_override_report(free, day, float(by_draw[0])) if problem.pins else None,
        notes=notes,
        saved_values=promises.packed(problem, outlook, kept.to_bytes() if kept and kept is not saved else saved_values),
        empty_share_by_distance=outturn.empty_share_by_distance(),
    )


def _unavoidable_seconds(problem: Problem, limit: float) -> float:
    """An estimate of the work that follows training, from one subproblem. Refuses a limit that it would pass."""
    horizon = Horizon(problem)
    values, times = Values([Curves.flat(np.zeros(horizon.targets))], [Curves.flat(np.zeros(horizon.slots))]), []
    for _ in range(2):  # the first also wakes the solver up
        started = time.monotonic()
        Subproblem(horizon, values, 0, horizon.today).solve_with_more()
        times.append(time.monotonic() - started)
    seconds = min(times) * _UNAVOIDABLE_PASSES * horizon.length
    if seconds > max(limit, _NEVER_REFUSED):
        message = (
            f"a time limit of {limit:g} seconds cannot be kept: even without training, looking {horizon.length} "
            f"periods ahead takes about {seconds:,.0f}. Shorten the horizon, or raise the time limit."
        )
        raise InputError([Finding(message, "Settings")])
    return seconds


def _draws_to_project(horizon: Horizon) -> int:
    if not horizon.problem.has_forecasts:
        return 1
    affordable = _MOVES_TO_PROJECT // sum(map(len, horizon.stages))
    return int(np.clip(affordable // 4 * 4, 8, 16 if max(map(len, horizon.stages)) >= _MANY_MOVES else 128))


def _look_ahead(day: Day, deadline: Deadline) -> list[Pass]:
    """Plays the orders out on fresh futures, which depend on the seed alone."""
    horizon, problem = day.horizon, day.horizon.problem
    random = np.random.default_rng([problem.settings.seed, _PROJECTION_STREAM])
    futures = Forecaster(problem, horizon.length).draw(random, _draws_to_project(horizon))
    look = partial(play, horizon, day.decision.values, given=day.decision.moves)
    if problem.settings.time_limit is None:
        return look(futures)
    passes = look(futures[:2])
    with suppress(OutOfTime):
        for first in range(2, len(futures), _DRAWS_IN_A_HURRY):
            passes += look(futures[first : first + _DRAWS_IN_A_HURRY], deadline=deadline.share(0.5))
    return passes


def _override_report(free: Day, day: Day, profit: float) -> OverrideReport:
    if free.horizon.problem.has_forecasts:
        worth_of = free.decision.values.worth_of_today
        cost = worth_of(free.horizon, free.decision.moves[0]) - worth_of(day.horizon, day.decision.moves[0])
    else:
        cost = earned(free.horizon, free.decision.moves) - profit
    before, after = _by_subject(free.orders), _by_subject(day.orders)
    changes = [
        change
        for subject in before | after
        for change in zip_longest(
            [order for order in before.get(subject, ()) if order not in after.get(subject, ())],
            [order for order in after.get(subject, ()) if order not in before.get(subject, ())],
        )
    ]
    return OverrideReport(round(cost, 6) + 0.0, free.decision.exact and day.decision.exact, tuple(changes))


def _by_subject(orders: Sequence[Order]) -> dict[tuple[str | None, str | None], list[Order]]:
    """Orders by their truck or else their load, as they would read without the pin's mark."""
    subjects: dict[tuple[str | None, str | None], list[Order]] = {}
    for order in orders:
        subjects.setdefault((order.vehicle, None if order.vehicle else order.load), []).append(
            replace(order, pinned=False)
        )
    return subjects
