"""The Python side of the benchmark. Reads one job as JSON on stdin; prints its best time and its result."""

import json
import sys
import time
from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import surpyval
from numpy.typing import NDArray
from repyability import NonRepairableRBD
from scipy.special import digamma, polygamma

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


class Drawn(NamedTuple):
    """One part's drawn hazards at time 1, and their spread as docs/methods/worst-cut.md names it."""

    hazards: Values
    level: float
    shape: float = 0.0
    anchor: float = 0.0
    distance: float = 0.0


def exposure_draws(failures: int, total: float, draws: int, rng: np.random.Generator) -> Drawn:
    return Drawn(np.asarray(rng.standard_gamma(failures, draws) / total), float(polygamma(1, failures)))


def weibull_draws(logs: Values, draws: int, rng: np.random.Generator) -> Drawn:
    """From the log lives of a complete sample."""
    units, centred = len(logs), logs - logs.mean()
    ln_shapes = np.log(1.28 / centred.std()) + np.linspace(-6, 4, 101) / np.sqrt(units)
    shapes = np.exp(ln_shapes)
    ln_totals = np.log(np.exp(np.outer(shapes, centred)).sum(axis=1))
    ln_density = (units - 1) * ln_shapes - units * ln_totals
    weights = np.exp(ln_density - ln_density.max())
    weights /= weights.sum()
    ln_shares = -shapes * logs.mean() - ln_totals
    drawn = np.interp(rng.random(draws), np.cumsum(weights) - weights / 2, ln_shares)
    offsets, tilts = ln_shares - weights @ ln_shares, shapes / (weights @ shapes) - 1
    distance = weights @ (offsets * tilts) / (weights @ tilts**2)
    return Drawn(
        hazards=rng.standard_gamma(units, draws) * np.exp(drawn),
        level=polygamma(1, units) + weights @ (offsets - distance * tilts) ** 2,
        shape=weights @ (ln_shapes - weights @ ln_shapes) ** 2,
        anchor=digamma(units) + weights @ ln_shares - distance,
        distance=distance,
    )


def simulated_draws(part: Job, draws: int, rng: np.random.Generator) -> Drawn:
    hazard = -np.log(part["reliability"])
    if part["kind"] == "exposure":
        return exposure_draws(part["failures"], rng.gamma(part["failures"]) / hazard, draws, rng)
    return weibull_draws(np.log(rng.standard_exponential(part["units"]) / hazard) / part["shape"], draws, rng)


def system_hazard(hazards: Values) -> Values:
    return np.asarray(hazards[0] - np.log1p(-np.expm1(-hazards[1]) * np.expm1(-hazards[2])))


def corrected_bound(parts: list[Drawn]) -> float:
    """worst-cut for series(c1, parallel(c2, c3)) with smooth evidence, with the derivatives in closed form."""
    everything = np.array([part.hazards for part in parts])
    system = system_hazard(everything)
    rank, reach = int(LEVEL * len(system)), int(0.008 * len(system))
    nearest = np.argpartition(system, [rank - reach, rank + reach])[rank - reach : rank + reach]
    hazards, totals = everything[:, nearest], system[nearest]
    level, shape, anchor, mean_distance = np.array([part[1:] for part in parts]).T[:, :, None]
    chances, rises = -np.expm1(-hazards), hazards * np.exp(-hazards)
    works = 1 - chances[1] * chances[2]
    slopes = np.array([hazards[0], rises[1] * chances[2] / works, rises[2] * chances[1] / works])
    distances = np.log(hazards) - anchor
    variances = level + distances**2 * shape
    along = slopes * variances / (slopes**2 * variances).sum(axis=0)
    others = 1 - slopes * along
    curvatures = (1 - hazards + slopes) * others
    curvatures[1:] -= rises[1] * rises[2] / works**2 * along[:0:-1]
    convex, at_estimate = np.maximum(curvatures, 0), level + mean_distance**2 * shape
    from_sum, allowance = convex * at_estimate, 1 + np.sqrt(level)
    plain = distances * others * shape + from_sum
    widening = distances * np.minimum(allowance * others * shape, 1) + allowance * from_sum
    narrowing = np.maximum(plain - np.minimum(convex, 1) * shape * np.maximum(distances - mean_distance, 0), 0)
    excesses = slopes * at_estimate
    narrowing *= (1 - (excesses / excesses.sum(axis=0)) ** 2) / (1 + 2 * shape)
    biases = np.where(plain < 0, widening, narrowing)
    raised = -(slopes * np.minimum(curvatures, 0) * variances).sum(axis=0) / totals
    lowered = -np.log1p(-chances * np.exp(-np.maximum(biases, 0) * rises / chances))
    corrected = np.where(biases > 0, lowered, hazards * np.exp(-biases))
    shift = np.mean(raised + np.log(system_hazard(corrected) / totals))
    return float(np.exp(-max(quantile(system, LEVEL) * np.exp(shift), quantile(everything[0], LEVEL))))


def lannon_b(job: Job, rng: np.random.Generator) -> float:
    return corrected_bound([simulated_draws(part, job["draws"], rng) for part in job["components"]])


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
