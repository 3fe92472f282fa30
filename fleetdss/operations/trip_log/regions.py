"""Groups a log's places into the regions that become a case's locations."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from fleetdss.operations.geography import Position, km_between, km_to_each
from fleetdss.operations.trip_log.trips import Place, Trip
from fleetdss.tables.names import fold

_CANDIDATES = 1500  # the busiest positions, among which centres are sought


@dataclass(frozen=True, slots=True)
class Region:
    name: str
    position: Position | None = None


def group_places(fitted: list[Trip], trips: list[Trip], most: int, radius_km: float) -> dict[Place, Region]:
    """The region of each place in `trips` that has one. Only the `fitted` trips decide what regions there are.

    In a log without coordinates, each of the busiest places is a region.
    """
    visits = Counter(_places(fitted))
    if all(place.position is None for place in visits):
        return {place: Region(place.name) for place, _ in visits.most_common(most)}
    centres = _centres(fitted, most, radius_km)
    if not centres:
        return {}
    members: list[list[Place]] = [[] for _ in centres]
    for place in dict.fromkeys(_places(trips)):
        if place.position:
            distances = km_to_each(place.position, centres)
            if distances.min() <= radius_km:
                members[int(distances.argmin())].append(place)
    regions: dict[Place, Region] = {}
    taken: set[str] = set()
    for centre, places in zip(centres, members, strict=True):
        name = _unused(_town({place: visits[place] for place in places}), taken)
        regions.update(dict.fromkeys(places, Region(name, centre)))
    return regions


def _places(trips: Iterable[Trip]) -> list[Place]:
    return [place for trip in trips for place in (trip.origin, trip.destination)]


def _centres(trips: list[Trip], most: int, radius_km: float) -> list[Position]:
    """Takes the busiest position in the busiest circle, sets aside what lies around it, and repeats."""
    visits: Counter[Position] = Counter()
    for trip in trips:
        start, end = trip.origin.position, trip.destination.position
        if start and end and km_between(start, end) > radius_km:  # local work makes no region
            visits.update((round(latitude, 2), round(longitude, 2)) for latitude, longitude in (start, end))
    positions = [position for position, _ in visits.most_common(_CANDIDATES)]
    weights = np.array([visits[position] for position in positions], dtype=np.float64)
    near = np.array([km_to_each(position, positions) <= radius_km for position in positions])
    centres: list[Position] = []
    while weights.any() and len(centres) < most:
        busiest_circle = near[int(((near @ weights) * (weights > 0)).argmax())]
        centre = int((weights * busiest_circle).argmax())
        centres.append(positions[centre])
        weights[near[centre]] = 0
    return centres


def _town(visits: dict[Place, int]) -> str:
    """The part of the places' addresses that they share most: "Lyon" for "Dock 4, Lyon, France"."""
    by_name: Counter[str] = Counter()
    for place, count in visits.items():
        by_name[place.name] += count
    votes: dict[str, float] = defaultdict(float)
    for name, count in by_name.most_common():
        parts = [part.strip() for part in name.split(",") if part.strip()] or [name]
        words = [part for part in parts[:-1] if len(part) > 2 and any(map(str.isalpha, part))] or parts[:1]
        # Of parts that tie, the later is the town and the earlier a street or a firm. The logarithm keeps one
        # busy place with wrong coordinates from naming the region.
        for word in reversed(words):
            votes[word.title() if word.isupper() and len(parts) > 1 else word] += math.log1p(count)
    return max(votes, key=votes.__getitem__)


def _unused(name: str, taken: set[str]) -> str:
    candidate, number = name, 1
    while fold(candidate) in taken:
        number += 1
        candidate = f"{name} {number}"
    taken.add(fold(candidate))
    return candidate
