"""The planning methods, by name."""

from fleetdss.engine.adp import adp
from fleetdss.engine.horizon import Horizon
from fleetdss.engine.policy import Context, Decision, Policy, greedy
from fleetdss.engine.rolling import rolling, rolling_sample
from fleetdss.engine.values import Values
from fleetdss.model.problem import Method


def myopic(horizon: Horizon, context: Context, free: Decision | None = None) -> Decision:
    values = Values.zero(horizon)
    return Decision(greedy(horizon, values), values)


POLICIES: dict[Method, Policy] = {
    "adp": adp,
    "rolling": rolling,
    "rolling-sample": rolling_sample,
    "myopic": myopic,
}
