"""Updates the value functions from the gradients that passes have met."""

from collections.abc import Sequence

import numpy as np

from fleetdss.engine.curves import Curves
from fleetdss.engine.horizon import Horizon
from fleetdss.engine.passes import Pass
from fleetdss.engine.step_sizes import StepSizes
from fleetdss.engine.tune import TUNE
from fleetdss.engine.values import Values
from fleetdss.model.arrays import Floats, Ints


class Learner:
    """CAVE, with two additions for cases with forecasts, which let slopes that no draw touched keep up.

    - All of a type's curves in a period move together by their mean surprise. That changes no decision.
    - Each curve moves as a whole by a share of its own surprise.
    """

    def __init__(self, horizon: Horizon, values: Values, sizes: StepSizes) -> None:
        self._horizon, self._values, self._sizes = horizon, values, sizes
        self._uncertain = horizon.problem.has_forecasts
        self._updates = [0] * horizon.length
        self._rounds = [0] * horizon.length

    def learn(self, passes: Sequence[Pass]) -> None:
        horizon, values = self._horizon, self._values
        depth = len(passes[0])
        later_rise = np.zeros(horizon.types)
        for period in reversed(range(depth - 1)):
            seen = [(steps[period].after, found) for steps in passes if (found := steps[period + 1].gradients)]
            due, trucks_left, trucks_right, waiting, loads_left, loads_right = (
                np.concatenate(part)
                for part in zip(
                    *(
                        (after.due, g.trucks_left, g.trucks_right, after.waiting, g.loads_left, g.loads_right)
                        for after, g in seen
                    ),
                    strict=True,
                )
            )
            curves = values.trucks[period]
            self._rounds[period] += 1
            rise = np.zeros(horizon.types)
            if self._uncertain and TUNE["level"]:
                rise = self._by_type(_surprise(curves, due, trucks_left, trucks_right))
                curves.raise_by(self._for_targets(rise))
            self._update(period, curves, due, trucks_left, trucks_right)
            self._update(period, values.loads[period], waiting, loads_left, loads_right)
            # The gradients were met before the later periods rose, so this one rises with them.
            curves.raise_by(self._for_targets(later_rise))
            later_rise += rise
            self._updates[period] += len(due)
            if self._uncertain and period == horizon.length - 2 and TUNE["terminal"]:
                self._carry_on_past_the_end(due)

    def _update(self, period: int, curves: Curves, units: Ints, left: Floats, right: Floats) -> None:
        done = self._updates[period]
        steps = [self._sizes.step(done + draw + 1) for draw in range(len(units))]
        if self._uncertain:
            share = 1 - float(np.prod(1 - TUNE["shift"] * np.array(steps)))
            curves.raise_by(share * _surprise(curves, units, left, right))
        for draw, step in enumerate(steps):
            curves.learn(
                units[draw], left[draw], right[draw], step * TUNE.get("cave", 1), self._sizes.epsilon(done + draw)
            )

    def _carry_on_past_the_end(self, due: Ints) -> None:
        """The last period has no next one to learn from. It takes the values of the one before, centred on zero."""
        values = self._values
        values.trucks[-1], values.loads[-1] = values.trucks[-2].copy(), values.loads[-2].copy()
        last = values.trucks[-1]
        nodes, types = self._horizon.nodes, self._horizon.types
        last.raise_by(-self._for_targets(last.at(due).mean(axis=0)[:nodes].reshape(-1, types).mean(axis=0)))

    def _by_type(self, by_target: Floats) -> Floats:
        return np.asarray(by_target.reshape(-1, self._horizon.types).mean(axis=0))

    def _for_targets(self, by_type: Floats) -> Floats:
        return np.tile(by_type, self._horizon.targets // self._horizon.types)


def _surprise(curves: Curves, units: Ints, left: Floats, right: Floats) -> Floats:
    """By how much each curve's gradients passed its slopes, on average over the draws."""
    on_right = right - curves.at(units)
    on_left = np.where(units > 0, np.maximum(left, right) - curves.at(units - 1), on_right)
    return np.asarray((on_left + on_right).mean(axis=0) / 2)
