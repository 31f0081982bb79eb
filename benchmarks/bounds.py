"""The cost of the default bound: python -m benchmarks.bounds."""

from functools import partial

import numpy as np

import sscore as ss
from benchmarks.harness import report, seconds


def bound(*data: object, method: str = "auto", **options: object) -> ss.Interval:
    return ss.StressStrengthModel(*data, **options).fit().reliability_interval(method, side="lower")


def compare(what: str, slow: partial, fast: partial, at_most: float) -> None:
    times = seconds(slow), seconds(fast)
    report(
        what,
        times[0] / times[1],
        at_most=at_most,
        detail=f"{times[0] * 1e3:.0f} ms against {times[1] * 1e3:.0f} ms",
    )


def main() -> None:
    rng = np.random.default_rng(1)
    strengths, loads = np.sort(500 * rng.weibull(10, 50)), rng.gumbel(250, 25, 10_000)
    thirty = np.sort(500 * rng.weibull(10, 30))
    type1 = ss.Sample.type1(thirty[thirty < 460], 30, 460)
    for name, data in {
        "jute": (ss.datasets.load("jute"),),
        "50 strengths and 200 loads": (strengths, loads[:200]),
        "10 failures of 30 and 30 loads": (ss.Sample.type2(thirty[:10], 30), loads[:30]),
        "Type-I strengths and 30 loads": (type1, loads[:30]),
        "50 strengths at a fixed load": (strengths, 300),
    }.items():
        # What the user would otherwise name: the pair that sets the bound.
        families = bound(*data, family="auto").families
        named = partial(bound, *data, family=(families[0], families[-1]))
        compare(f"`auto` over a named fit and bound: {name}", partial(bound, *data, family="auto"), named, 5)

    ages, lives = rng.uniform(0, 1000, 20_000), 15_000 * rng.weibull(2, 20_000)
    field = ss.Sample.right_censored(np.minimum(ages, lives), lives < ages)
    for name, data in {
        "a proof test with 1 failure of 30": (ss.Sample.type1([455], 30, 500), 500),
        "a proof test with 4 failures of 100": (ss.Sample.type1([431, 455, 478, 492], 100, 500), 400),
        f"20,000 field units with {field.n_failures} failures": (field, 500),
        "30 Type-I strengths against 10,000 loads": (type1, loads),
    }.items():
        compare(
            f"Default over profile bound: {name}",
            partial(bound, *data),
            partial(bound, *data, method="profile"),
            3,
        )

    type2 = ss.Sample.type2(thirty[:10], 30)
    for name, sample in {"Type-II": type2, "Type-I": type1}.items():
        life, res = ss.LifetimeModel(sample).fit(), ss.StressStrengthModel(sample, loads[:30]).fit()
        own = partial(res.reliability_interval, side="lower")
        compare(
            f"A quantile's bound over R's: {name}",
            partial(life.quantile_interval, 0.01, side="lower"),
            own,
            1,
        )
        compare(f"The load factor over R's bound: {name}", partial(res.load_factor, 0.999), own, 5)


if __name__ == "__main__":
    main()
