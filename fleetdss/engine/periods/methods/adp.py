"""Approximate dynamic programming: learn the values, and then let them decide."""

import math

from fleetdss.engine.periods.adp.saved_values import SavedValues
from fleetdss.engine.periods.adp.starting_values import kinked_values, spread_values
from fleetdss.engine.periods.adp.steady_state import steady_ending, steady_values
from fleetdss.engine.periods.adp.training import train_on_certainty, train_on_forecasts
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.fingerprint import fingerprint
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.periods.policy import (
    Context,
    Decision,
    earned,
    greedy,
    mean_future,
    random_stream,
    truck_gradients,
)
from fleetdss.engine.periods.programmes.whole_horizon import Relaxation, WholeHorizon
from fleetdss.engine.solver.highs import OutOfTime
from fleetdss.engine.values.step_sizes import StepSizes
from fleetdss.model.arrays import Ints

_TRAINING_STREAM = 2


def adp(horizon: Horizon, context: Context, free: Decision | None = None) -> Decision:
    if not horizon.problem.has_forecasts:
        return _adp_on_certainty(horizon, context)
    if free is not None:
        return Decision(greedy(horizon, free.values), free.values, free.training, free.saved)
    saved = context.saved
    values = saved.fitted_to(horizon) if saved else None
    if not (saved and values and (not context.retrain or saved.labels.fingerprint == fingerprint(horizon.problem))):
        saved = _train(horizon, None if saved and saved.are_outdated(horizon) else values, context)
        values = saved.values
    return Decision(greedy(horizon, values), values, saved.training, saved)


def _train(horizon: Horizon, warm: Values | None, context: Context) -> SavedValues:
    start = warm
    if start is None and horizon.problem.settings.start != "zero":
        priced = _price(horizon, context, corner=False)
        start = (
            spread_values(horizon, priced[1], horizon.discount)
            if priced
            else steady_values(horizon, *mean_future(horizon))
        )
    sizes = StepSizes(horizon.problem.settings, informed=start is not None, warm=warm is not None)
    values = start or Values.zero(horizon)
    random = random_stream(horizon, _TRAINING_STREAM)
    training = train_on_forecasts(horizon, values, sizes, random, context.deadline, context.progress)
    return SavedValues.of(horizon, values, training)


def _price(horizon: Horizon, context: Context, *, corner: bool) -> tuple[WholeHorizon, Relaxation] | None:
    """The mean-forecast programme that training starts from, unless it is not wanted or takes too long.

    Under forecasts it ends in steady-state prices. With none, its last prices would collapse, and each later plan
    would inherit them a period nearer.
    """
    if horizon.problem.settings.start == "zero":
        return None
    context.progress(0.0, "Pricing the mean forecast")
    future = mean_future(horizon)
    ending = steady_ending(horizon, *future) if horizon.problem.has_forecasts else None
    programme = WholeHorizon(horizon, *future, discount=horizon.discount, ending=ending)
    try:
        return programme, programme.relax(context.deadline.seconds_left / 3, corner=corner)
    except OutOfTime:
        return None


def _adp_on_certainty(horizon: Horizon, context: Context) -> Decision:
    values, bound, gradients = Values.zero(horizon), math.inf, None
    if priced := _price(horizon, context, corner=True):
        gradients = truck_gradients(horizon, *priced, context.deadline)
        values, bound = kinked_values(horizon, priced[1], *gradients), priced[1].profit
    sizes = StepSizes(horizon.problem.settings, informed=priced is not None, warm=False)
    values, moves, training = train_on_certainty(horizon, values, sizes, bound, context.deadline, context.progress)
    profit = max(profit for _, profit in training.curve)
    best_possible = profit >= bound - 0.005
    if not best_possible:
        searched: list[Ints] = []
        if priced and horizon.problem.settings.iterations is None:
            searched, best_possible = priced[0].search(context.deadline)
        plans = filter(None, [searched, moves, greedy(horizon, Values.zero(horizon))])
        moves = max(plans, key=lambda moves: round(earned(horizon, moves), 6))
    saved = SavedValues.of(horizon, values, training)
    return Decision(moves, values, training, saved, gradients, exact=best_possible)
