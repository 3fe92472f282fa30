"""The planning methods. Each is a policy: it prepares once for a period, and then decides with or without pins."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from fleetdss.engine.deadline import Deadline
from fleetdss.engine.fingerprint import fingerprint
from fleetdss.engine.futures import Forecaster
from fleetdss.engine.highs import OutOfTime
from fleetdss.engine.horizon import Horizon
from fleetdss.engine.passes import play, profits
from fleetdss.engine.saved_values import SavedValues
from fleetdss.engine.starting_values import kinked_values, spread_values
from fleetdss.engine.step_sizes import StepSizes
from fleetdss.engine.subproblem import Subproblem
from fleetdss.engine.training import train_on_certainty, train_on_forecasts
from fleetdss.engine.values import Values
from fleetdss.engine.whole_horizon import Relaxation, WholeHorizon
from fleetdss.model.arrays import Floats, Ints
from fleetdss.model.plan import Training
from fleetdss.model.problem import Method
from fleetdss.progress import Progress, silent

_FELL_BACK = "The time limit passed before the whole horizon was solved, so these orders look at one period at a time."
_UNPROVEN = "The time limit passed before this plan was proven to be the best."
_SAMPLE_STREAM, _TRAINING_STREAM = 1, 2


@dataclass(frozen=True, eq=False)
class Context:
    """What a policy has besides the problem. With `retrain` off, any saved values that fit are used as they are."""

    saved: SavedValues | None = None
    retrain: bool = True
    deadline: Deadline = field(default_factory=lambda: Deadline(None))
    progress: Progress = silent


@dataclass(frozen=True, eq=False)
class Decision:
    """`moves` holds [move] counts: today's, or every period's where the future is certain.

    `gradients` holds the exact loss from one truck fewer and gain from one more, by [period, node].
    """

    moves: list[Ints]
    values: Values
    training: Training | None = None
    saved: SavedValues | None = None
    gradients: tuple[Floats, Floats] | None = None
    exact: bool = False
    notes: tuple[str, ...] = ()


class Policy(Protocol):
    def __call__(self, horizon: Horizon, context: Context, free: Decision | None = None) -> Decision:
        """`free` is the decision without pins, when the horizon has some."""


def _greedy(horizon: Horizon, values: Values) -> list[Ints]:
    """The best whole moves under these values: today's, or every period's where the future is certain."""
    moves, stock = [], horizon.today
    future = None if horizon.problem.has_forecasts else Forecaster(horizon.problem, horizon.length).typical()
    for period in range(1, horizon.length + 1):
        moves.append(Subproblem(horizon, values, period - 1, stock, exact=True).solve()[0])
        if future is None or period == horizon.length:
            break
        after = horizon.aftermath(period - 1, stock, moves[-1][None])
        stock = horizon.opening(period, after, future.loads[:, period], future.offers[:, period])
    return moves


def _random(horizon: Horizon, stream: int) -> np.random.Generator:
    problem = horizon.problem
    period = problem.calendar.stamp(problem.state.period)
    return np.random.default_rng([problem.settings.seed, stream, abs(period)])


def myopic(horizon: Horizon, context: Context, free: Decision | None = None) -> Decision:
    values = Values.zero(horizon)
    return Decision(_greedy(horizon, values), values)


def _on_one_future(future_of: Callable[[Horizon], tuple[Floats, Floats]]) -> Policy:
    def policy(horizon: Horizon, context: Context, free: Decision | None = None) -> Decision:
        context.progress(0.1, "Solving the whole horizon")
        deadline = context.deadline
        programme = WholeHorizon(horizon, *future_of(horizon))
        try:
            plan = programme.relax(deadline.seconds_left)
        except OutOfTime:
            values = Values.zero(horizon)
            return Decision(_greedy(horizon, values), values, notes=(_FELL_BACK,))
        context.progress(0.6, "Making whole orders")
        if horizon.problem.has_forecasts:
            try:
                today = programme.whole_today(deadline.seconds_left)
            except OutOfTime:
                (today,) = _greedy(horizon, kinked_values(horizon, plan, plan.truck_prices, plan.truck_prices))
            return Decision([today], spread_values(horizon, plan))
        gradients = _gradients(horizon, programme, plan, deadline)
        values = kinked_values(horizon, plan, *gradients)
        moves, proven = programme.whole_plan(deadline.seconds_left)
        notes = () if proven else (_UNPROVEN,)
        return Decision(moves or _greedy(horizon, values), values, gradients=gradients, exact=proven, notes=notes)

    return policy


def _gradients(
    horizon: Horizon, programme: WholeHorizon, plan: Relaxation, deadline: Deadline
) -> tuple[Floats, Floats]:
    """The plan's own prices lie between the two, and stand in under pins or when time is short."""
    if horizon.overrides is None:
        try:
            more, fewer = (programme.relax_with_sliver(sign, deadline.seconds_left / 3) for sign in (+1, -1))
            return np.maximum(fewer.truck_prices, plan.truck_prices), np.minimum(more.truck_prices, plan.truck_prices)
        except OutOfTime:
            pass
    return plan.truck_prices, plan.truck_prices


def _means(horizon: Horizon) -> tuple[Floats, Floats]:
    return Forecaster(horizon.problem, horizon.length).means()


def _one_draw(horizon: Horizon) -> tuple[Floats, Floats]:
    future = Forecaster(horizon.problem, horizon.length).draw(_random(horizon, _SAMPLE_STREAM), 1)
    return future.loads[0].astype(np.float64), future.offers[0].astype(np.float64)


def adp(horizon: Horizon, context: Context, free: Decision | None = None) -> Decision:
    if not horizon.problem.has_forecasts:
        return _adp_on_certainty(horizon, context)
    if free is not None:
        return Decision(_greedy(horizon, free.values), free.values, free.training, free.saved)
    saved = context.saved
    values = saved.fitted_to(horizon) if saved else None
    if not (saved and values and (not context.retrain or saved.labels.fingerprint == fingerprint(horizon.problem))):
        saved = _train(horizon, values, context)
        values = saved.values
    return Decision(_greedy(horizon, values), values, saved.training, saved)


def _train(horizon: Horizon, warm: Values | None, context: Context) -> SavedValues:
    start = warm
    if start is None and (priced := _price(horizon, context, corner=False)):
        start = spread_values(horizon, priced[1])
    sizes = StepSizes(horizon.problem.settings, informed=start is not None, warm=warm is not None)
    values = start or Values.zero(horizon)
    random = _random(horizon, _TRAINING_STREAM)
    training = train_on_forecasts(horizon, values, sizes, random, context.deadline, context.progress)
    return SavedValues.of(horizon, values, training)


def _price(horizon: Horizon, context: Context, *, corner: bool) -> tuple[WholeHorizon, Relaxation] | None:
    """The mean-forecast programme that training starts from, unless it is not wanted or takes too long."""
    if horizon.problem.settings.start == "zero":
        return None
    context.progress(0.0, "Pricing the mean forecast")
    programme = WholeHorizon(horizon, *_means(horizon))
    try:
        return programme, programme.relax(context.deadline.seconds_left / 2, corner=corner)
    except OutOfTime:
        return None


def _adp_on_certainty(horizon: Horizon, context: Context) -> Decision:
    values, bound, gradients = Values.zero(horizon), math.inf, None
    if priced := _price(horizon, context, corner=True):
        gradients = _gradients(horizon, *priced, context.deadline)
        values, bound = kinked_values(horizon, priced[1], *gradients), priced[1].profit
    sizes = StepSizes(horizon.problem.settings, informed=priced is not None, warm=False)
    values, moves, training = train_on_certainty(horizon, values, sizes, bound, context.deadline, context.progress)
    profit = max(profit for _, profit in training.curve)
    best_possible = profit >= bound - 0.005
    if not best_possible:
        plain = myopic(horizon, context)
        future = Forecaster(horizon.problem, horizon.length).typical()
        if profits(horizon, play(horizon, plain.values, future, plain.moves))[0] > profit:
            moves = plain.moves
    saved = SavedValues.of(horizon, values, training)
    return Decision(moves, values, training, saved, gradients, exact=best_possible)


POLICIES: dict[Method, Policy] = {
    "adp": adp,
    "rolling": _on_one_future(_means),
    "rolling-sample": _on_one_future(_one_draw),
    "myopic": myopic,
}
