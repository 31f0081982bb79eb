"""What a typed formula costs against the built-in family, and how far their results differ."""

from collections.abc import Callable
from functools import partial
from math import inf

import sscore as ss
from benchmarks.harness import report, seconds

POSITIVE = (0, inf)
TYPED = {
    "generalized_exponential": ("(1 - exp(-rate*x))**shape", {"shape": POSITIVE, "rate": POSITIVE}),
    "weibull": ("1 - exp(-(x/scale)**shape)", {"shape": POSITIVE, "scale": POSITIVE}),
}
DATA = ss.datasets.load("jute_progressive")


def fit(family: str | ss.Family) -> list[float]:
    res = ss.StressStrengthModel(DATA, family=family).fit()
    return [*res.params, *res.bse, res.llf, res.reliability]


def interval(family: str | ss.Family, method: str) -> list[float]:
    found = ss.StressStrengthModel(DATA, family=family).fit().reliability_interval(method=method)
    return [found.lower, found.upper]


TASKS: dict[str, tuple[Callable[..., list[float]], int]] = {
    "one fit": (fit, 15),
    "fit and default interval": (partial(interval, method="auto"), 7),
    "bootstrap of 10,000": (partial(interval, method="boot-percentile"), 3),
}


def main() -> None:
    for name, (text, params) in TYPED.items():
        typed = ss.Family.from_cdf(text, params=params)
        for task, (work, repeats) in TASKS.items():
            own, built_in = (seconds(partial(work, family), repeats) for family in (typed, name))
            error = max(abs(a / b - 1) for a, b in zip(work(typed), work(name), strict=True))
            detail = f"{own * 1e3:.3g} ms against {built_in * 1e3:.3g} ms"
            report(f"typed / built-in {name}: {task}", own / built_in, at_most=5, detail=detail)
            report(f"typed / built-in {name}: {task}, relative difference", error, at_most=1e-6)
        building = seconds(partial(ss.Family.from_cdf, text, params=params))
        report(f"typed {name}: milliseconds to build the family, once SymPy is loaded", building * 1e3)


if __name__ == "__main__":
    main()
