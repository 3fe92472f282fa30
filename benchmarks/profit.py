"""ADP against rolling at default settings, on made-up networks and the same draws.

python -m benchmarks.profit [--sizes 3 20] [--networks 0 1]
"""

import argparse

from benchmarks.markdown import markdown
from benchmarks.networks import SIZES, make_problem
from fleetdss.studies.trials import Design, run_trials

DESIGNS = {3: (50, 10), 20: (20, 8), 60: (10, 4), 120: (4, 2)}  # periods, replications
METHODS = ("adp", "rolling", "perfect")


def row(locations: int, seed: int) -> list[object]:
    problem, (periods, replications) = make_problem(SIZES[locations], seed), DESIGNS[locations]
    adp, rolling, perfect = run_trials([(problem, method) for method in METHODS], Design(periods, replications))
    bound, gain = perfect.level("profit").mean, adp.gain("profit", over=rolling)
    earned = [f"{(mean := trials.level('profit').mean):,.0f} ({mean / bound:.1%})" for trials in (adp, rolling)]
    return [
        locations,
        seed,
        f"{replications} x {periods}",
        *earned,
        f"{gain.mean:+,.0f} ({gain.low:+,.0f} to {gain.high:+,.0f})",
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", choices=SIZES, default=[3, 20])
    parser.add_argument("--networks", type=int, nargs="+", default=[0, 1], help="the generator's seeds")
    arguments = parser.parse_args()
    rows = [row(size, seed) for size in arguments.sizes for seed in arguments.networks]
    headings = ["locations", "network", "runs x periods", "`adp`", "`rolling`", "gain (paired 95% interval)"]
    print(markdown("Profit a run, and its share of perfect information", headings, rows))
