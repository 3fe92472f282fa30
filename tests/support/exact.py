"""The optimum by a textbook integer programme on each truck and load, built apart from the engine's."""

import highspy
import numpy as np


def exact_optimum(problem):
    """Honours pins that give their quantity."""
    network, state, periods = problem.network, problem.state, problem.settings.horizon
    places, types = range(len(network.locations)), range(len(network.vehicle_types))
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    leaving, arriving, serving, hiring, today = {}, {}, {}, {}, {}
    profit = model.addVariable(0, 0) * 1

    def add(money, start=None, end=None, key=None):
        nonlocal profit
        count = model.addIntegral(0)
        profit += float(money) * count
        leaving.setdefault(start, []).append(count)
        arriving.setdefault(end, []).append(count)
        today.setdefault(key, []).append(count)
        return count

    for period, kind in np.ndindex(periods, len(types)):
        terms = network.terms(period)
        for origin, end in np.ndindex(len(places), len(places)):
            cost, takes = terms.empty_cost[origin, end, kind], terms.empty_periods[origin, end, kind]
            cost, takes = (0, 1) if origin == end else (cost, takes)
            if np.isfinite(cost):
                add(-cost, (period, origin, kind), (period + takes, end, kind), (period, origin, kind, end))
        for load in state.loads:
            lane = network.lanes[load.lane]
            if load.earliest <= period <= load.latest:
                start, end = (
                    (period, lane.origin, kind),
                    (period + terms.lane_periods[load.lane], lane.destination, kind),
                )
                if np.isfinite(margin := terms.own_margin[load.lane, kind]):
                    serving.setdefault(load.name, []).append((period, add(margin, start, end, (*start, load.name))))
                if np.isfinite(margin := terms.third_party_margin[load.lane, kind]):
                    count = add(margin, key=(period, load.name))
                    serving.setdefault(load.name, []).append((period, count))
                    hiring.setdefault(start, []).append(count)
    for node in np.ndindex(periods, len(places), len(types)):
        freed = sum((max(truck.available, 0), truck.location, truck.vehicle_type) == node for truck in state.trucks)
        model.addConstr(sum(leaving[node]) - sum(arriving.get(node, [])) == freed)
    for (period, origin, kind), counts in hiring.items():
        model.addConstr(sum(counts) <= float(np.nan_to_num(state.offers.at(period)[origin, kind])))

    def pinned(action, load):
        return sum(pin.quantity for pin in problem.pins if (pin.action, pin.load) == (action, load.name))

    for load in state.loads:
        trips, dropped = serving.get(load.name, []), pinned("drop", load)
        served = sum((count for _, count in trips), model.addVariable(0, 0))
        served_today = sum((count for period, count in trips if period == 0), model.addVariable(0, 0))
        model.addConstr(served <= load.quantity - dropped)
        model.addConstr(served_today <= load.quantity - dropped - pinned("postpone", load))
        if hires := pinned("third_party", load):
            model.addConstr(sum(today[0, load.name]) >= hires)
        penalty = network.lanes[load.lane].penalty
        profit -= penalty * (load.quantity - served if load.latest < periods else dropped)
    trucks = {truck.name: truck for truck in state.trucks}
    keys = [
        (0, truck.location, truck.vehicle_type, pin.load or network.location_index.get(pin.destination, truck.location))
        for pin in problem.pins
        if (truck := trucks.get(pin.vehicle))
    ]
    for key in keys:
        model.addConstr(sum(today[key]) >= keys.count(key))
    model.maximize(profit)
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue()
