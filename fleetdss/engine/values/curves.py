"""Concave piecewise-linear value functions, and CAVE."""

from typing import Self

import numpy as np

from fleetdss.engine.ragged import unroll
from fleetdss.model.arrays import Floats, Ints


class Curves:
    """Many concave functions of a count. Slope n is the worth of the (n+1)-th unit.

    Their slopes lie end to end in one array. A curve's last slope holds for all further units, and a curve
    grows when an update reaches its end, so there is no cap on the count.
    """

    def __init__(self, slopes: Floats, lengths: Ints) -> None:
        self._lay_out(slopes, lengths)

    def _lay_out(self, slopes: Floats, lengths: Ints) -> None:
        self.slopes = slopes
        self.lengths = lengths
        self.starts = np.cumsum(lengths) - lengths
        self.owner, self.place = unroll(lengths)

    @classmethod
    def flat(cls, worth: Floats) -> Self:
        return cls(worth.astype(np.float64), np.ones(len(worth), dtype=np.int64))

    def __len__(self) -> int:
        return len(self.lengths)

    def slope(self, curves: Ints, units: Ints) -> Floats:
        """The worth of one more unit on each of these curves, when it already has `units`."""
        return np.asarray(self.slopes[self.starts[curves] + np.minimum(np.maximum(units, 0), self.lengths[curves] - 1)])

    def at(self, units: Ints) -> Floats:
        """`slope` for every curve; `units` is [..., curve]."""
        return np.asarray(self.slopes[self.starts + np.minimum(np.maximum(units, 0), self.lengths - 1)])

    def total(self, units: Ints) -> Floats:
        """Each curve's value at its [curve] `units`."""
        stored = np.bincount(self.owner, self.slopes * (self.place < units[self.owner]), len(self))
        return np.asarray(stored + np.maximum(units - self.lengths, 0) * self.at(units))

    def take(self, curves: Ints) -> Self:
        owner, place = unroll(self.lengths[curves])
        return type(self)(self.slope(curves[owner], place), self.lengths[curves])

    def copy(self) -> Self:
        return type(self)(self.slopes.copy(), self.lengths)

    def with_slope(self, curves: Ints, worth: float) -> Self:
        """Each listed curve gains a use for one more unit, placed among its slopes by this worth."""
        curves = curves[worth > self.slope(curves, self.lengths[curves])]
        owner = np.concatenate([self.owner, curves])
        slopes = np.concatenate([self.slopes, np.full(len(curves), worth)])
        return type(self)(slopes[np.lexsort((-slopes, owner))], np.bincount(owner, minlength=len(self)))

    def raise_by(self, amounts: Floats) -> None:
        self.slopes += amounts[self.owner]

    def confine(self, first: Ints, least: Floats, last: Ints, most: Floats) -> None:
        """Lifts each curve's slopes up to the `first` to at least `least`, and caps those from the `last` on."""
        self._grow(np.where(np.isfinite(least) | np.isfinite(most), np.maximum(first, last) + 2, 0))
        owner = self.owner
        self.slopes = np.maximum(self.slopes, np.where(self.place <= first[owner], least[owner], -np.inf))
        self.slopes = np.minimum(self.slopes, np.where(self.place >= last[owner], most[owner], np.inf))

    def count_above(self, thresholds: Floats) -> Ints:
        """How many of each curve's stored slopes pass its threshold, for [draw, curve] thresholds."""
        if not len(self):
            return np.zeros(thresholds.shape, dtype=np.int64)
        return np.add.reduceat(self.slopes > thresholds[:, self.owner], self.starts, axis=1, dtype=np.int64)

    def segments(self, curves: Ints, first: Ints, count: Ints) -> tuple[Ints, Floats, Ints]:
        """Slopes `first` to `first + count` of each listed curve, with equal neighbours merged.

        Returns each segment's place in the list, its slope and its width.
        """
        stored = np.minimum(count, np.maximum(self.lengths[curves] - first, 1))
        entry, place = unroll(stored)
        slopes = self.slope(curves[entry], first[entry] + place)
        fresh = place == 0
        fresh[1:] |= slopes[1:] != slopes[:-1]
        entry, place = entry[fresh], place[fresh]
        ends = count[entry]
        continued = np.flatnonzero(place[1:])
        ends[continued] = place[continued + 1]
        return entry, slopes[fresh], ends - place

    def learn(self, units: Ints, left: Floats, right: Floats, step: float, epsilon: Ints | int) -> None:
        """One CAVE update of every curve, seen at `units` with gradients `left` (π-) and `right` (π+).

        The `epsilon` slopes on each side move toward the gradient by `step`, and the change spreads outward
        as far as concavity needs.
        """
        self._grow(units + epsilon + 1)
        left = np.maximum(left, right)
        outermost_left = (1 - step) * self.at(units - epsilon) + step * left
        outermost_right = (1 - step) * self.at(units + epsilon - 1) + step * right
        owner = self.owner
        offset = self.place - units[owner]
        on_left = offset < 0
        reach = epsilon if isinstance(epsilon, int) else epsilon[owner]
        self.slopes = np.where(
            (offset >= -reach) & (offset < reach),
            (1 - step) * self.slopes + step * np.where(on_left, left[owner], right[owner]),
            np.where(
                on_left,
                np.maximum(self.slopes, outermost_left[owner]),
                np.minimum(self.slopes, outermost_right[owner]),
            ),
        )

    def _grow(self, needed: Ints) -> None:
        if (needed > self.lengths).any():
            lengths = np.where(needed > self.lengths, needed + 2, self.lengths)
            self._lay_out(self.slope(*unroll(lengths)), lengths)
