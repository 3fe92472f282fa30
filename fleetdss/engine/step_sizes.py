"""How far each iteration moves the slopes (α), and how many of them (ε)."""

import math
from dataclasses import dataclass

from fleetdss.engine.tune import TUNE
from fleetdss.model.problem import Settings

_ITERATIONS_A_HALVING = 10


@dataclass(frozen=True)
class StepSizes:
    """`informed` values come from prices or an earlier plan, and need gentler steps than zeros do."""

    settings: Settings
    informed: bool
    warm: bool

    def step(self, iteration: int) -> float:
        rule, size = self.settings.step_rule, self.settings.step_size
        if rule == "harmonic":
            return (size or 5) / ((size or 5) + iteration)
        if rule == "exponential":
            return min(size or 0.0891, 1.0) * math.exp(-0.051 * iteration)
        first = size or (TUNE["awarm"] if self.warm else TUNE["a0"] if self.informed else 0.4)
        return min(max(first * TUNE["half"] / (TUNE["half"] + iteration), TUNE["amin"]), 1.0)

    def epsilon(self, iteration: int) -> int:
        first = self.settings.epsilon or (TUNE["eps"] if self.informed else 8)
        return max(first >> iteration // _ITERATIONS_A_HALVING, 1 if self.settings.epsilon else TUNE["eps"])
