"""Trains the value functions: under forecasts on fresh draws, and for a certain future on the one that there is."""

import math
import time
from collections.abc import Iterator

import numpy as np

from fleetdss.engine.periods.adp.learning import Learner
from fleetdss.engine.periods.adp.passes import Pass, draws_a_programme, play, profits
from fleetdss.engine.periods.adp.stopping import StoppingRule
from fleetdss.engine.periods.adp.subproblem import Subproblem
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.futures import Forecaster, Futures
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.solver.deadline import Deadline
from fleetdss.engine.solver.highs import OutOfTime
from fleetdss.engine.values.step_sizes import StepSizes
from fleetdss.model.arrays import Ints
from fleetdss.model.periods.plan import Training
from fleetdss.progress import Progress

_ASKED_FOR = "it ran the iterations that were asked for"
_OUT_OF_TIME = "it reached the time limit"
_SETTLED = "more iterations no longer changed what today's orders are worth"
_SPENT = "it reached the number of iterations past which a case of this size gains little"
_NO_BETTER = "more iterations found no better plan"
_BEST_POSSIBLE = "no plan can earn more"

_DRAWS_A_BLOCK = 32
_CERTAIN_PATIENCE = 60


def _todays_moves(horizon: Horizon, values: Values) -> Ints:
    return Subproblem(horizon, values, 0, horizon.today).solve_with_more()[0].ravel()


def _rounds_of_draws(forecaster: Forecaster, random: np.random.Generator, draws: int, most: int) -> Iterator[Futures]:
    """Cuts rounds from larger blocks, which spread more evenly over the forecasts than one round could."""
    while True:
        block = forecaster.draw(random, math.ceil(min(most, _DRAWS_A_BLOCK) / draws) * draws)
        yield from (block[first : first + draws] for first in range(0, len(block), draws))


def _shorter_passes(horizon: Horizon) -> list[int]:
    """The periods of each, today included. Each goes a third as far as the one before, and the last two one period."""
    ahead = [horizon.length - 1]
    while ahead[-2:] != [1, 1]:
        ahead.append(max(round(ahead[-1] / 3), 1))
    return [1 + periods for periods in ahead[1:]]


def train_on_forecasts(
    horizon: Horizon,
    values: Values,
    sizes: StepSizes,
    random: np.random.Generator,
    deadline: Deadline,
    progress: Progress,
) -> Training:
    """A round plays several futures to the end, and then fresh ones less and less far.

    Today's orders rest on the nearest periods, so those get the most draws, and each after the later ones have moved.
    """
    asked = horizon.problem.settings.iterations
    rule = StoppingRule(horizon, sizes.warm)
    draws = min(max(draws_a_programme(horizon), 4), 16, max(rule.budget // 12 * 4, 4))
    if asked is not None:
        draws = min(draws, max(asked // 4, 1))
    most = round(rule.budget / draws) * draws if asked is None else asked
    forecaster = Forecaster(horizon.problem, horizon.length)
    deep = _rounds_of_draws(forecaster, random, draws, most)
    shorter = [(periods, _rounds_of_draws(forecaster, random, draws, most)) for periods in _shorter_passes(horizon)]
    learner = Learner(horizon, values, sizes)
    curve: list[tuple[int, float]] = []
    done, round_seconds, reason = 0, 0.0, _SPENT if asked is None else _ASKED_FOR
    today = _todays_moves(horizon, values)
    while done < most:
        progress(done / most, f"Learning what trucks are worth: iteration {done + 1}")
        if deadline.seconds_left <= round_seconds:
            reason = _OUT_OF_TIME
            break
        started = time.monotonic()
        try:  # learning from them, and the shorter passes, take as long again
            passes = play(
                horizon, values, next(deep)[: most - done], [today], learning=True, deadline=deadline.share(0.5)
            )
        except OutOfTime:
            reason = _OUT_OF_TIME
            break
        learner.learn(passes)
        for periods, futures in shorter:
            today = _todays_moves(horizon, values)
            learner.learn(play(horizon, values, next(futures), [today], periods=periods, learning=True))
        today = _todays_moves(horizon, values)
        done = min(done + draws, most)
        curve.append((done, float(profits(horizon, passes).mean())))
        round_seconds = time.monotonic() - started
        if asked is None and rule.has_settled(done, values, today, _at_stake_a_period(horizon, passes[0])):
            reason = _SETTLED
            break
    return Training(done, reason, tuple(curve), sizes.warm)


def _at_stake_a_period(horizon: Horizon, steps: Pass) -> float:
    sums = [step.moves @ np.abs(stage.money) for stage, step in zip(horizon.stages, steps, strict=True)]
    return float(np.mean(sums))


def train_on_certainty(
    horizon: Horizon, values: Values, sizes: StepSizes, bound: float, deadline: Deadline, progress: Progress
) -> tuple[Values, list[Ints], Training]:
    """Keeps the best iteration, with the values that gave it. `bound` is a profit that no plan can pass."""
    asked = horizon.problem.settings.iterations
    future = Forecaster(horizon.problem, horizon.length).typical()
    learner = Learner(horizon, values, sizes)
    best: tuple[float, int, Values, Pass] | None = None
    curve: list[tuple[int, float]] = []
    reason = None
    while best is None or reason is None:
        iteration, started = len(curve) + 1, time.monotonic()
        progress(iteration / (asked or iteration + _CERTAIN_PATIENCE), f"Improving the plan: iteration {iteration}")
        passes = play(horizon, values, future, [_todays_moves(horizon, values)], learning=True)
        profit = float(profits(horizon, passes)[0])
        curve.append((iteration, profit))
        if best is None or profit > best[0] + 1e-6:
            best = profit, iteration, values.copy(), passes[0]
        learner.learn(passes)
        if asked is not None and iteration >= asked:
            reason = _ASKED_FOR
        elif asked is None and profit >= bound - 0.005:
            reason = _BEST_POSSIBLE
        elif asked is None and iteration - best[1] >= _CERTAIN_PATIENCE:
            reason = _NO_BETTER
        elif deadline.seconds_left <= time.monotonic() - started:
            reason = _OUT_OF_TIME
    return best[2], [step.moves[0] for step in best[3]], Training(len(curve), reason, tuple(curve))
