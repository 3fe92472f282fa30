"""Updates the value functions from the gradients that passes have met."""

from collections.abc import Sequence

import numpy as np

from fleetdss.engine.periods.adp.passes import Observed, Pass
from fleetdss.engine.periods.adp.starting_values import spread_of
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.ragged import sum_by
from fleetdss.engine.values.curves import Curves
from fleetdss.engine.values.step_sizes import StepSizes
from fleetdss.model.arrays import Floats, Ints

_DRAWS_THAT_MAY_AGREE = 4
_FAR = 2  # spreads of a starting curve
_MIGHT_STAY = 0.3  # trucks added to those that stayed, so that a node without any follows its own curve


class Learner:
    """CAVE, with two additions for cases with forecasts. Both let the slopes that no draw touched keep up.

    - All of a type's curves in a period rise together by their mean surprise. That changes no decision.
    - Each curve rises as a whole by the step's share of its own surprise.

    Two more apply where loads are booked ahead. Without them, news of a booking comes one period nearer in each pass
    and reaches the orders days late. Where nothing is booked ahead, they showed no gain in daily use.

    - A slope far outside what every draw found moves at once to the nearest of them.
    - What a period has just learned is added to the gradients that it gave the one before.
    """

    def __init__(self, horizon: Horizon, values: Values, sizes: StepSizes) -> None:
        self._horizon, self._values, self._sizes = horizon, values, sizes
        self._uncertain = horizon.problem.has_forecasts
        self._hurries = self._uncertain and bool(horizon.booked[1:].any())
        self._far = _FAR * spread_of(horizon) if self._hurries else np.inf
        self._updates = [0] * horizon.length

    def learn(self, passes: Sequence[Pass]) -> None:
        horizon, values = self._horizon, self._values
        later_rise = np.zeros(horizon.targets)
        news: Floats | None = None
        for period in reversed(range(len(passes[0]) - 1)):
            seen = [found for steps in passes if (found := steps[period + 1].observed)]
            trucks, loads = (_joined(part, horizon.discount) for part in zip(*seen, strict=True))
            curves = values.trucks[period]
            if news is not None:
                trucks = self._with_news(trucks, news, passes, period + 1)
            rise = self._mean_of_its_type(_surprise(curves, trucks)) * self._uncertain
            curves.raise_by(rise)
            if self._hurries:
                news = self._update_in_a_hurry(period, curves, trucks)
            else:
                self._update(period, curves, trucks)
            self._update(period, values.loads[period], loads)
            # These gradients were met before the later periods rose, so this period rises with them.
            curves.raise_by(later_rise)
            later_rise = horizon.discount * (later_rise + rise)
            self._updates[period] += len(trucks.units)
            if self._uncertain and period == horizon.length - 2:
                self._carry_on_past_the_end(trucks.units)

    def _with_news(self, seen: Observed, news: Floats, passes: Sequence[Pass], period: int) -> Observed:
        """`news` is how far that period's slopes have moved, by [left or right, draw, target].

        A truck on its way gains what its target has, and a free one what those have that its node's trucks went to.
        """
        horizon, stage = self._horizon, self._horizon.stages[period]
        went = np.concatenate([steps[period].moves[:, stage.drives] for steps in passes]).astype(np.float64)
        went[:, stage.holds] += _MIGHT_STAY
        node, target = stage.node[stage.drives], stage.target[stage.drives]
        shares = went / sum_by(node, went, horizon.nodes)[:, node]
        free = [sum_by(node, shares * side[:, target], horizon.nodes) for side in news]
        left, right = horizon.discount * np.concatenate([free, news[..., : -horizon.nodes]], axis=2)
        return Observed(seen.units, seen.left + left, seen.right + right)

    def _update_in_a_hurry(self, period: int, curves: Curves, seen: Observed) -> Floats:
        """Returns the news."""
        either_side = np.array([seen.units - 1, seen.units])
        before = curves.at(either_side)
        if len(seen.units) >= _DRAWS_THAT_MAY_AGREE:
            self._correct_clear_errors(curves, seen)
        self._update(period, curves, seen)
        return curves.at(either_side) - before

    def _correct_clear_errors(self, curves: Curves, seen: Observed) -> None:
        for units, found in ((np.maximum(seen.units - 1, 0), _left_gradients(seen)), (seen.units, seen.right)):
            first, last, least, most = units.min(axis=0), units.max(axis=0), found.min(axis=0), found.max(axis=0)
            too_low, too_high = curves.at(first) < least - self._far, curves.at(last) > most + self._far
            curves.confine(first, np.where(too_low, least, -np.inf), last, np.where(too_high, most, np.inf))

    def _update(self, period: int, curves: Curves, seen: Observed) -> None:
        done = self._updates[period]
        steps = [self._sizes.step(done + draw + 1) for draw in range(len(seen.units))]
        if self._uncertain:
            curves.raise_by((1 - np.prod(1 - np.array(steps))) * _surprise(curves, seen))
        for draw, step in enumerate(steps):
            curves.learn(seen.units[draw], seen.left[draw], seen.right[draw], step, self._sizes.epsilon(done + draw))

    def _carry_on_past_the_end(self, due: Ints) -> None:
        """The last period has no next one to learn from. It takes the values of the one before, centred on zero."""
        values = self._values
        values.trucks[-1], values.loads[-1] = values.trucks[-2].copy(), values.loads[-2].copy()
        soonest = values.trucks[-1].at(due).mean(axis=0)[: self._horizon.nodes]
        values.trucks[-1].raise_by(-self._mean_of_its_type(soonest))

    def _mean_of_its_type(self, by_node: Floats) -> Floats:
        """For every target."""
        types = self._horizon.types
        return np.tile(by_node.reshape(-1, types).mean(axis=0), self._horizon.targets // types)


def _joined(parts: Sequence[Observed], discount: float) -> Observed:
    units, left, right = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    return Observed(units, discount * left, discount * right)


def _left_gradients(seen: Observed) -> Floats:
    """Never below the right ones, which stand in where there is no unit to lose."""
    return np.where(seen.units > 0, np.maximum(seen.left, seen.right), seen.right)


def _surprise(curves: Curves, seen: Observed) -> Floats:
    """By how much each curve's gradients passed its slopes, on average over the draws."""
    on_right = seen.right - curves.at(seen.units)
    on_left = _left_gradients(seen) - curves.at(seen.units - 1)
    return np.asarray((on_left + on_right).mean(axis=0) / 2)
