"""Means over replications, with 95% intervals."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Self


@dataclass(frozen=True, slots=True)
class Estimate:
    """A mean, and the half-width of its 95% Student t interval."""

    mean: float
    error: float = 0.0

    @classmethod
    def of(cls, samples: Sequence[float]) -> Self:
        """A single sample comes from a case in which nothing is random, and so has no error."""
        count = len(samples)
        error = student_t(count - 1) * statistics.stdev(samples) / math.sqrt(count) if count > 1 else 0.0
        return cls(round(statistics.fmean(samples), 6) + 0.0, round(error, 6))

    @classmethod
    def of_gain(cls, samples: Sequence[float], over: Sequence[float]) -> Self:
        """The paired difference: both sides met the same draws, so the luck that they share cancels."""
        return cls.of([sample - other for sample, other in zip(samples, over, strict=True)])

    @property
    def low(self) -> float:
        return round(self.mean - self.error, 6)

    @property
    def high(self) -> float:
        return round(self.mean + self.error, 6)

    @property
    def is_clear(self) -> bool:
        """Whether the interval leaves out zero."""
        return self.low > 0 or self.high < 0


@cache
def student_t(degrees: int) -> float:
    """The t that holds 95% of Student's distribution between -t and t."""
    low, high = 0.0, math.pi / 2
    for _ in range(50):
        angle = (low + high) / 2
        low, high = (angle, high) if _share_within(angle, degrees) < 0.95 else (low, angle)
    return math.sqrt(degrees) * math.tan(low)


def _share_within(angle: float, degrees: int) -> float:
    """P(|T| < sqrt(degrees) * tan(angle)), by the finite series that holds for whole degrees of freedom."""
    odd = degrees % 2
    term, series = math.cos(angle) ** odd, 0.0
    for power in range(odd, degrees - 1, 2):
        series += term
        term *= math.cos(angle) ** 2 * (power + 1) / (power + 2)
    return 2 / math.pi * (angle + math.sin(angle) * series) if odd else math.sin(angle) * series
