"""Trains the value functions: under forecasts on fresh draws, and for a certain future on the one that there is."""

import math
import time

import numpy as np

from fleetdss.engine.deadline import Deadline
from fleetdss.engine.futures import Forecaster, Futures
from fleetdss.engine.horizon import Horizon
from fleetdss.engine.learning import Learner
from fleetdss.engine.passes import Pass, draws_a_programme, play, profits
from fleetdss.engine.step_sizes import StepSizes
from fleetdss.engine.subproblem import Subproblem
from fleetdss.engine.tune import TUNE
from fleetdss.engine.values import Values
from fleetdss.model.arrays import Ints
from fleetdss.model.plan import Training
from fleetdss.progress import Progress

ASKED_FOR = "it ran the iterations that were asked for"
OUT_OF_TIME = "it reached the time limit"
_SETTLED = "more iterations no longer changed what today's orders are worth"
_SPENT = "it reached the number of iterations past which a case of this size gains little"
_NO_BETTER = "more iterations found no better plan"
_BEST_POSSIBLE = "no plan can earn more"

_DRAWS_AT_A_TIME = 32
_CERTAIN_PATIENCE = 60


def _todays_moves(horizon: Horizon, values: Values) -> Ints:
    exact = horizon.overrides is not None
    return Subproblem(horizon, values, 0, horizon.today, exact=exact).solve_with_more()[0][0]


class _Supply:
    """Hands out draws a round at a time, from blocks that are each spread evenly over the forecasts."""

    def __init__(self, horizon: Horizon, periods: int, random: np.random.Generator, draws: int) -> None:
        self._forecaster = Forecaster(horizon.problem, periods)
        self._random, self._draws = random, draws
        self._left: Futures | None = None

    def take(self, draws: int) -> Futures:
        if self._left is None or len(self._left) < draws:
            self._left = self._forecaster.draw(self._random, max(self._draws, _DRAWS_AT_A_TIME))
        taken, self._left = self._left[:draws], self._left[draws:]
        return taken


def train_on_forecasts(
    horizon: Horizon,
    values: Values,
    sizes: StepSizes,
    random: np.random.Generator,
    deadline: Deadline,
    progress: Progress,
) -> Training:
    """A round plays several futures to the end, and then more of them only into tomorrow.

    Today's orders rest on today's functions alone, and the short passes sharpen those at little cost.
    """
    asked = horizon.problem.settings.iterations
    draws = min(max(draws_a_programme(horizon) * 2, 4), 16)
    most = _iteration_budget(horizon, draws, sizes.warm) if asked is None else asked
    if asked is not None:
        draws = min(draws, max(asked // 10, 1))
    depth = min(TUNE["depth"], horizon.length)
    deep, short = (
        _Supply(horizon, periods, stream, draws)
        for periods, stream in zip((horizon.length, depth), random.spawn(2), strict=True)
    )
    learner = Learner(horizon, values, sizes)
    curve: list[tuple[int, float]] = []
    done, round_seconds, reason = 0, 0.0, _SPENT if asked is None else ASKED_FOR
    while done < most:
        progress(done / most, f"Learning what trucks are worth: iteration {done + 1}")
        if deadline.seconds_left <= round_seconds:
            reason = OUT_OF_TIME
            break
        started = time.monotonic()
        count = min(draws, most - done)
        passes = play(horizon, values, deep.take(count), [_todays_moves(horizon, values)], learning=True)
        learner.learn(passes)
        done += count
        curve.append((done, float(profits(horizon, passes).mean())))
        for _ in range(TUNE["short"]):
            today = _todays_moves(horizon, values)
            learner.learn(play(horizon, values, short.take(count), [today], periods=depth, learning=True))
        round_seconds = time.monotonic() - started
    return Training(done, reason, tuple(curve), sizes.warm)


def _iteration_budget(horizon: Horizon, draws: int, warm: bool) -> int:
    iterations = TUNE["work"] * 100 * (TUNE["warm"] if warm else 1)
    return math.ceil(iterations / draws) * draws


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
        iteration = len(curve) + 1
        progress(iteration / (asked or iteration + _CERTAIN_PATIENCE), f"Improving the plan: iteration {iteration}")
        passes = play(horizon, values, future, [_todays_moves(horizon, values)], learning=True)
        profit = float(profits(horizon, passes)[0])
        curve.append((iteration, profit))
        if best is None or profit > best[0] + 1e-6:
            best = profit, iteration, values.copy(), passes[0]
        learner.learn(passes)
        if asked is not None and iteration >= asked:
            reason = ASKED_FOR
        elif asked is None and profit >= bound - 0.005:
            reason = _BEST_POSSIBLE
        elif asked is None and iteration - best[1] >= _CERTAIN_PATIENCE:
            reason = _NO_BETTER
        elif not deadline.seconds_left:
            reason = OUT_OF_TIME
    return best[2], [step.moves[0] for step in best[3]], Training(len(curve), reason, tuple(curve))
