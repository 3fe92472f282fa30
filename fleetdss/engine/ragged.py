"""Array helpers for many lists of different lengths."""

import numpy as np

from fleetdss.model.arrays import Floats, Ints


def unroll(lengths: Ints) -> tuple[Ints, Ints]:
    """For lists of these lengths laid end to end: each item's list, and its place in that list."""
    owner = np.repeat(np.arange(len(lengths)), lengths)
    return owner, np.arange(len(owner)) - (np.cumsum(lengths) - lengths)[owner]


def sum_by(groups: Ints, amounts: Floats | Ints, size: int) -> Floats:
    """Adds [draw, item] into [draw, group]."""
    draws = len(amounts)
    bins = np.arange(draws)[:, None] * size + groups
    return np.bincount(bins.ravel(), amounts.ravel(), draws * size).reshape(draws, size).astype(np.float64)


def max_by(groups: Ints, amounts: Floats, size: int, floor: float = -np.inf) -> Floats:
    """The largest of [draw, item] in each [draw, group], or `floor`."""
    draws = len(amounts)
    largest = np.full(draws * size, floor)
    np.maximum.at(largest, (np.arange(draws)[:, None] * size + groups).ravel(), amounts.ravel())
    return largest.reshape(draws, size)
