"""The Python side of the benchmark. Reads one job as JSON on stdin; prints its best time and its result."""

import json
import sys
import time
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
import surpyval
from numpy.typing import NDArray
from repyability import NonRepairableRBD
from scipy.special import ndtr, ndtri

Job = dict[str, Any]
Values = NDArray[np.float64]
LEVEL = 0.9


def repyability_bound(job: Job) -> float:
    """Fits each part, and bounds parallel pairs in series."""
    models = {}
    for part in job["components"]:
        rows = part["data"]["rows"]
        models[part["name"]] = surpyval.Weibull.fit(
            x=[row["time"] for row in rows],
            c=[int(row["state"] == "suspended") for row in rows],
            n=[row.get("count", 1) for row in rows],
        )
    names = list(models)
    layers = [["in"], *(names[at : at + 2] for at in range(0, len(names), 2)), ["out"]]
    edges = [(a, b) for left, right in pairwise(layers) for a in left for b in right]
    result = NonRepairableRBD(edges, models).sf_uncertainty(job["mission"]["time"], n_draws=10_000, seed=1)
    return float(result.interval(2 * LEVEL - 1)[0])


def quantile(values: Values, share: float) -> float:
    rank = min(len(values), int(np.ceil(share * (len(values) + 1)))) - 1
    return float(np.partition(values, rank)[rank])


def smooth_draws(part: Job, draws: int, rng: np.random.Generator) -> Values:
    """Simulates one failure-stopped test, and draws the unreliability at time 1 from its confidence distribution."""
    hazard = -np.log(part["reliability"])
    if part["kind"] == "exposure":
        total = rng.gamma(part["failures"]) / hazard
        return np.asarray(-np.expm1(-rng.standard_gamma(part["failures"], draws) / total))
    units = part["units"]
    logs = np.log(rng.standard_exponential(units) / hazard) / part["shape"]
    centred = logs - logs.mean()
    ln_shapes = np.log(1.28 / centred.std()) + np.linspace(-6, 4, 101) / np.sqrt(units)
    shapes = np.exp(ln_shapes)
    ln_totals = np.log(np.exp(np.outer(shapes, centred)).sum(axis=1))
    ln_density = (units - 1) * ln_shapes - units * ln_totals
    density = np.exp(ln_density - ln_density.max())
    shares = (np.cumsum(density) - density / 2) / density.sum()
    ln_share = np.interp(rng.random(draws), shares, -shapes * logs.mean() - ln_totals)
    return np.asarray(-np.expm1(-rng.standard_gamma(units, draws) * np.exp(ln_share)))


def lannon_b(job: Job, rng: np.random.Generator) -> float:
    """worst-cut for series(c1, parallel(c2, c3)) with smooth evidence."""
    a, b, c = (smooth_draws(part, job["draws"], rng) for part in job["components"])
    ma, mb, mc = (quantile(values, 0.5) for values in (a, b, c))
    system, held = a + (1 - a) * b * c, ma + (1 - ma) * mb * mc
    linear = (1 - mb * mc) * (a - ma) + (1 - ma) * (mc * (b - mb) + mb * (c - mc))
    net, added = ndtri(np.mean(system > held)), ndtri(np.mean(linear > 0))
    shift = max(0.0, 0.7 * max(0.0, added - net) - 1.5 * net)
    bound = 1 - quantile(system, ndtr(ndtri(LEVEL) + shift))
    return float(min(1 - held, bound * max(1.0, (1 - held) / (1 - quantile(system, 0.5))) ** 2))


def pass_fail_series(job: Job, rng: np.random.Generator) -> float:
    """worst-cut for a pass/fail series. Only parts that failed are drawn, and only the worst cut is tried."""
    trials: NDArray[np.int64] = job["trials"]
    failures = np.asarray(rng.binomial(trials, job["chances"]))
    failed = failures > 0
    own = (trials - failures + 1)[failed, None], failures[failed, None]
    system = rng.beta(*own, size=(int(failed.sum()), job["draws"])).prod(axis=0)
    system *= np.exp(-rng.standard_exponential(job["draws"]) / (trials - failures).min())
    centring = min(1.0, np.prod(1 - failures / trials) / quantile(system, 0.5))
    return float(centring * (1 - quantile(1 - system, LEVEL)))


def coverage(job: Job) -> Job:
    rng = np.random.default_rng(1)
    bound = lannon_b
    if job["components"][0]["kind"] == "pass-fail":
        bound = pass_fail_series
        job["trials"] = np.array([part["trials"] for part in job["components"]])
        job["chances"] = np.array([1 - part["reliability"] for part in job["components"]])
    bounds = np.array([bound(job, rng) for _ in range(job["replications"])])
    return {"coverage": float(np.mean(bounds <= job["trueReliability"])), "meanBound": float(bounds.mean())}


def main() -> None:
    tasks: dict[str, Callable[[Job], Any]] = {"bound": repyability_bound, "coverage": coverage}
    job, times = json.load(sys.stdin), []
    for _ in range(3):
        start = time.perf_counter()
        result = tasks[sys.argv[1]](job)
        times.append(time.perf_counter() - start)
    print(json.dumps({"seconds": min(times), "result": result}))


if __name__ == "__main__":
    main()
