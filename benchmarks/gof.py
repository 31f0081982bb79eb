"""A refitted Kolmogorov-Smirnov p-value, against SciPy's."""

from scipy import stats

import sscore as ss
from benchmarks.harness import report, seconds

DRAWS = 999


def main() -> None:
    values = ss.distribution("weibull", shape=2, scale=100).rvs(30, rng=1)
    found = {}

    def ours() -> None:
        # It includes the fit, and the other two tests.
        found["ours"] = ss.LifetimeModel(values, family="weibull").fit().gof(draws=DRAWS)["pvalue"][0]

    def theirs() -> None:
        found["theirs"] = stats.goodness_of_fit(
            stats.weibull_min, values, known_params={"loc": 0}, statistic="ks", n_mc_samples=DRAWS
        ).pvalue

    own, rival = seconds(ours), seconds(theirs, repeats=1)
    report(
        "Refitted KS p-value, Weibull, 30 values, against `scipy.stats.goodness_of_fit`",
        rival / own,
        at_least=50,
        detail=f"{DRAWS} draws: {1e3 * own:.1f} ms, p = {found['ours']:.2f}; "
        f"{rival:.2f} s, p = {found['theirs']:.2f}",
    )


if __name__ == "__main__":
    main()
