"""Plays futures forward under the value functions, one subproblem a period."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fleetdss.engine.periods.adp.subproblem import Prices, Subproblem
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.futures import Futures
from fleetdss.engine.periods.horizon import Aftermath, Horizon, Stock
from fleetdss.engine.solver.deadline import Deadline
from fleetdss.engine.solver.highs import OutOfTime
from fleetdss.engine.solver.threads import run_all
from fleetdss.model.arrays import Floats, Ints

_MOVES_A_PROGRAMME = 2_500  # about where a larger programme stops being quicker than two
_MOVES_FOR_TWO_THREADS = 2_000  # and about where two at once start being quicker than one


class Observed(NamedTuple):
    """By [draw, curve]: the count that a period left behind, and in the next the worth of one fewer and one more."""

    units: Ints
    left: Floats
    right: Floats


@dataclass(frozen=True, eq=False)
class Step:
    """One period of a pass."""

    stock: Stock
    moves: Ints  # [draw, move]
    after: Aftermath
    prices: Prices | None = None
    observed: tuple[Observed, Observed] | None = None  # of the trucks and the loads of the period before


Pass = list[Step]


def moves_tried(horizon: Horizon) -> int:
    """About how many one draw's subproblem holds, which is what its work follows."""
    stage = max(horizon.stages, key=len)
    return 4 * horizon.nodes + len(stage) - int(stage.empties.stop)


def draws_a_programme(horizon: Horizon) -> int:
    """A power of two, so that a round of draws splits evenly."""
    return 1 << max(_MOVES_A_PROGRAMME // moves_tried(horizon), 1).bit_length() - 1


def play(
    horizon: Horizon,
    values: Values,
    futures: Futures,
    given: Sequence[Ints],
    *,
    periods: int | None = None,
    learning: bool = False,
    deadline: Deadline | None = None,
) -> list[Pass]:
    """One pass for each group of draws. The first periods' [move] counts are `given`, today's at least.

    Raises `OutOfTime` at the `deadline`.
    """

    def play_group(group: Futures) -> Pass:
        stock = horizon.today.repeated(len(group))
        moves = np.tile(given[0], (len(group), 1))
        steps = [Step(stock, moves, horizon.aftermath(0, stock, moves))]
        for period in range(1, periods or horizon.length):
            if deadline and not deadline.seconds_left:
                raise OutOfTime("The time limit passed during an iteration.")
            stock = horizon.opening(period, steps[-1].after, group.loads[:, period], group.offers[:, period])
            subproblem = Subproblem(horizon, values, period, stock)
            moves, prices = subproblem.solve_with_more()
            if period < len(given):
                moves = np.tile(given[period], (len(group), 1))
            observed = _observe(horizon, steps[-1].after, subproblem, prices) if learning else None
            steps.append(Step(stock, moves, horizon.aftermath(period, stock, moves), prices, observed))
        return steps

    size = draws_a_programme(horizon)
    if len(futures) * moves_tried(horizon) >= _MOVES_FOR_TWO_THREADS:
        size = min(size, math.ceil(len(futures) / 2))
    return run_all(play_group, [futures[first : first + size] for first in range(0, len(futures), size)])


def _observe(horizon: Horizon, before: Aftermath, subproblem: Subproblem, more: Prices) -> tuple[Observed, Observed]:
    """DUALNEXT: a truck due later is priced by this subproblem too, as one that is still on its way."""
    fewer = subproblem.prices_with_fewer()
    left, right = (
        np.concatenate([prices.trucks, prices.targets], axis=1)[:, : horizon.targets] for prices in (fewer, more)
    )
    return Observed(before.due, left, right), Observed(before.waiting, *subproblem.load_gradients(more, fewer))


def profits(horizon: Horizon, passes: Sequence[Pass]) -> Floats:
    """What each draw earns over the horizon that the user asked for."""
    return np.concatenate(
        [
            np.sum(
                [
                    step.moves @ stage.money - step.after.missed @ horizon.penalty
                    for stage, step in zip(horizon.stages, steps[: horizon.problem.settings.horizon], strict=False)
                ],
                axis=0,
            )
            for steps in passes
        ]
    )
