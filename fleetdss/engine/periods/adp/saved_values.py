"""Stores value functions, and fits them to a later or a changed problem."""

import io
import json
import zipfile
import zlib
from collections import Counter
from dataclasses import asdict, dataclass, field, fields

import numpy as np

from fleetdss.engine.periods.adp.conditions import Conditions
from fleetdss.engine.periods.adp.values import Values
from fleetdss.engine.periods.fingerprint import fingerprint
from fleetdss.engine.periods.horizon import Horizon
from fleetdss.engine.values.curves import Curves
from fleetdss.model.arrays import Floats, Ints
from fleetdss.model.periods.plan import Training
from fleetdss.model.periods.problem import Problem

_FORMAT = 1
_STEPS_TO_THE_LARGEST = 2**18  # slopes are stored as whole multiples of a power of two


@dataclass(frozen=True)
class Labels:
    """What the curves are of, by name, so that they outlive changes to the network."""

    fingerprint: str
    first_period: int
    period_hours: float
    locations: list[str]
    types: list[str]
    lanes: list[str]
    slots_by_lane: list[int]
    booked: list[tuple[int, str, int]] = field(default_factory=list)  # truckloads by their first period and origin


@dataclass(frozen=True, eq=False)
class SavedValues:
    labels: Labels
    values: Values
    training: Training
    conditions: Conditions | None  # older workbooks have none

    @classmethod
    def of(cls, horizon: Horizon, values: Values, training: Training) -> "SavedValues":
        """Rounds the slopes as storing does, so that a plan from stored values is this same plan."""
        problem, network = horizon.problem, horizon.problem.network
        labels = Labels(
            fingerprint(problem),
            problem.calendar.stamp(problem.state.period),
            problem.calendar.period_hours,
            [location.name for location in network.locations],
            list(network.vehicle_types),
            [lane.name for lane in network.lanes],
            horizon.slots_by_lane.tolist(),
            [(*start, count) for start, count in sorted(_booked_ahead(horizon.problem).items())],
        )
        unit = _unit(values)
        trucks, loads = (
            [Curves(np.rint(curves.slopes / unit) * unit, curves.lengths) for curves in part]
            for part in (values.trucks, values.loads)
        )
        return cls(labels, Values(trucks, loads), training, Conditions.of(horizon))

    def to_bytes(self) -> bytes:
        unit = _unit(self.values) / 2  # rounding may have carried the largest slope past a power of two
        header = {"format": _FORMAT, "unit": unit, "labels": asdict(self.labels), "training": asdict(self.training)}
        arrays = {"header": np.frombuffer(json.dumps(header).encode(), dtype=np.uint8)}
        if self.conditions:
            arrays |= {name: np.array(part) for name, part in vars(self.conditions).items()}
        for name, part in (("trucks", self.values.trucks), ("loads", self.values.loads)):
            steps = np.rint(np.concatenate([curves.slopes for curves in part]) / unit)
            arrays[f"{name}_lengths"] = np.array([curves.lengths for curves in part], dtype="<i4")
            arrays[f"{name}_changes"] = np.diff(steps, prepend=0).astype("<i4")
        stored = io.BytesIO()
        with zipfile.ZipFile(stored, "w") as archive:
            for name, array in arrays.items():
                content = io.BytesIO()
                np.save(content, array)
                archive.writestr(zipfile.ZipInfo(name), content.getvalue(), zipfile.ZIP_DEFLATED, 3)
        return stored.getvalue()

    @classmethod
    def from_bytes(cls, stored: bytes) -> "SavedValues | None":
        """None where they are damaged or of a later format: values can always be learned again."""
        try:
            with zipfile.ZipFile(io.BytesIO(stored)) as archive:
                arrays = {name: np.load(io.BytesIO(archive.read(name))) for name in archive.namelist()}
            header = json.loads(arrays["header"].tobytes())
            if header["format"] != _FORMAT:
                return None
            trucks, loads = (
                _split(np.cumsum(arrays[f"{name}_changes"], dtype=np.int64) * header["unit"], arrays[f"{name}_lengths"])
                for name in ("trucks", "loads")
            )
            training = header["training"] | {"curve": tuple(map(tuple, header["training"]["curve"]))}
            parts = [arrays[part.name][()] for part in fields(Conditions) if part.name in arrays]
            conditions = Conditions(*parts) if parts else None
            return cls(Labels(**header["labels"]), Values(trucks, loads), Training(**training), conditions)
        except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError):
            return None

    def are_outdated(self, horizon: Horizon) -> bool:
        """Whether starting afresh gives better orders: from saved values, training follows a large change for days."""
        problem, labels = horizon.problem, self.labels
        booked, today = _booked_ahead(problem), problem.calendar.stamp(problem.state.period)
        if any(booked[at, origin] < count for at, origin, count in labels.booked if at > today):
            return True  # it is as slow to call back the trucks that one cancelled load drew
        locations = _positions([location.name for location in problem.network.locations], labels.locations)
        return self.conditions is not None and Conditions.of(horizon).are_far_from(
            self.conditions, today - labels.first_period, locations, fitted=problem.past is not None
        )

    def fitted_to(self, horizon: Horizon) -> Values | None:
        """Shifted in time and matched by name. None where too little of them still applies.

        A new location or type starts from its nearest like, and training corrects it.
        """
        problem, network, labels = horizon.problem, horizon.problem.network, self.labels
        shift = problem.calendar.stamp(problem.state.period) - labels.first_period
        periods = len(self.values.trucks)
        locations = _positions([location.name for location in network.locations], labels.locations)
        types = _positions(list(network.vehicle_types), labels.types)
        known = (locations >= 0).mean() >= 0.5 and (types >= 0).any()
        if not known or abs(shift) >= periods or labels.period_hours != problem.calendar.period_hours:
            return None
        cost = np.nan_to_num(network.empty_cost.usual, nan=np.inf).min(axis=2)[:, locations >= 0]
        locations = np.where(locations >= 0, locations, locations[locations >= 0][cost.argmin(axis=1)])
        types = np.where(types >= 0, types, types.max())
        nodes = len(labels.locations) * len(labels.types)
        lags = np.minimum(np.arange(horizon.lags), len(self.values.trucks[0]) // nodes - 1)
        targets = (lags[:, None, None] * nodes + locations[:, None] * len(labels.types) + types).ravel()

        # A new lane's waiting loads start at zero: its slots point one past the saved ones.
        lanes = _positions([lane.name for lane in network.lanes], labels.lanes)[horizon.slot_lane]
        sizes = np.array([*labels.slots_by_lane, 1], dtype=np.int64)
        slots = (np.cumsum(sizes) - sizes)[lanes] + np.minimum(horizon.slot_left, sizes[lanes] - 1)
        sources = np.clip(np.arange(horizon.length) + shift, 0, periods - 1)
        return Values(
            [self.values.trucks[period].take(targets) for period in sources],
            [_with_a_zero(self.values.loads[period]).take(slots) for period in sources],
        )


def _booked_ahead(problem: Problem) -> Counter[tuple[int, str]]:
    network, booked = problem.network, Counter[tuple[int, str]]()
    for load in problem.state.loads:
        if load.earliest > problem.state.period:
            origin = network.locations[network.lanes[load.lane].origin].name
            booked[problem.calendar.stamp(load.earliest), origin] += load.quantity
    return booked


def _unit(values: Values) -> float:
    largest = max(float(np.abs(curves.slopes).max(initial=1e-3)) for curves in values.trucks + values.loads)
    return float(2.0 ** np.ceil(np.log2(largest)) / _STEPS_TO_THE_LARGEST)


def _split(slopes: Floats, lengths: Ints) -> list[Curves]:
    parts = np.split(slopes, np.cumsum(lengths.sum(axis=1))[:-1])
    return [Curves(part, row.astype(np.int64)) for part, row in zip(parts, lengths, strict=True)]


def _positions(names: list[str], saved: list[str]) -> Ints:
    index = {name: position for position, name in enumerate(saved)}
    return np.array([index.get(name, -1) for name in names], dtype=np.int64)


def _with_a_zero(curves: Curves) -> Curves:
    return Curves(np.append(curves.slopes, 0.0), np.append(curves.lengths, 1))
