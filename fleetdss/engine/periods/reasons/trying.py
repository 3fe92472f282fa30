"""What one more override would cost, worked out as the plan with that override would work it out."""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from fleetdss.engine.periods.adp.subproblem import Subproblem
from fleetdss.engine.periods.deciding import Day
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.periods.methods.by_name import POLICIES
from fleetdss.engine.periods.orders.pins import PinChecker
from fleetdss.engine.periods.policy import Context, earned, mean_future
from fleetdss.engine.periods.programmes.moves import Insisting
from fleetdss.engine.periods.programmes.whole_horizon import WholeHorizon
from fleetdss.engine.solver.deadline import Deadline
from fleetdss.engine.solver.highs import OutOfTime
from fleetdss.errors import InputError
from fleetdss.model.arrays import Ints
from fleetdss.model.orders import Pin

# The work allowed, counted in moves considered, so that every computer tries the same overrides.
_WORK_ON_CERTAINTY = 600_000
_WORK_UNDER_FORECASTS = 150_000
_WARM_SHARE = 0.05  # of a fresh plan's work, when a solved programme only has to take one more move
_EASY_SEARCH = 400  # moves


class Trying:
    """Each answer is None where the work or the time allowed is spent."""

    def __init__(self, free: Day, day: Day, deadline: Deadline) -> None:
        self._free, self._day, self._deadline = free, day, deadline
        horizon = day.horizon
        self._uncertain, self._method = horizon.problem.has_forecasts, horizon.problem.settings.method
        self._size = sum(map(len, horizon.stages[: 1 if self._uncertain else None]))
        self._work = float(_WORK_UNDER_FORECASTS if self._uncertain else _WORK_ON_CERTAINTY)
        if self._uncertain and self._method.startswith("rolling"):
            self._work = 0  # its orders do not follow from its values, so no plan prices an override exactly

    def _afford(self, share: float) -> bool:
        if self._work < self._size * share or not self._deadline.seconds_left:
            return False
        self._work -= self._size * share
        return True

    def costs_of_moves(self, pins: Mapping[int, Pin]) -> dict[int, float | None]:
        """Of pins that each make a move which no truck makes yet, by that move."""
        if self._method == "myopic" and not self._uncertain:
            return {move: self.cost_of(pin) for move, pin in pins.items()}
        costs: dict[int, float | None] = dict.fromkeys(pins)
        with suppress(OutOfTime):
            if pins and self._afford(1):
                solved = self._solved(list(pins))
                for move, pin in pins.items():
                    if self._afford(_WARM_SHARE):
                        costs[move] = self._cost_of_move(solved, move, pin)
        return costs

    def _cost_of_move(self, solved: Insisting, move: int, pin: Pin) -> float:
        cost, whole = solved.cost_of(move, self._deadline.seconds_left)
        if whole or not (self._uncertain or self._day.decision.exact):
            return cost
        # The search for whole orders grows far more quickly than the programme.
        exact = self.cost_of(pin, max(self._size / _EASY_SEARCH, 1) if self._uncertain else 1)
        return cost if exact is None else exact

    def _solved(self, to_try: Sequence[int]) -> Insisting:
        horizon, values, seconds = self._day.horizon, self._day.decision.values, self._deadline.seconds_left
        if self._uncertain:
            return Subproblem(horizon, values, 0, horizon.today, exact=True, to_try=to_try).insisting(seconds)
        return WholeHorizon(horizon, *mean_future(horizon)).insisting(seconds)

    def cost_of(self, pin: Pin, share: float = 1) -> float | None:
        free, day = self._free, self._day
        by_search = not self._uncertain and self._method != "myopic"
        if (by_search and not day.decision.exact) or not self._afford(share):
            return None
        try:
            horizon = free.horizon.overridden(PinChecker(free.horizon, pin).overrides(), free.decision.moves[0])
        except InputError:
            return None
        policy = POLICIES["rolling" if by_search else self._method]
        decision = policy(horizon, Context(deadline=self._deadline), free.decision)
        if by_search and not decision.exact:
            return None
        return self._worth(day.horizon, day.decision.moves) - self._worth(horizon, decision.moves)

    def _worth(self, horizon: Horizon, moves: list[Ints]) -> float:
        if self._uncertain:
            return self._free.decision.values.worth_of_today(horizon, moves[0])
        return earned(horizon, moves)
