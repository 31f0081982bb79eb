"""A data set under each kind of scheme, for whatever must store or export them all."""

import re

import numpy as np

import sscore as ss
from sscore.reading import parse_scheme

SEPARATE = (
    "complete:12",
    "type2:12:8",
    "type1:12:11.5",
    "progressive:2,0*5,3",
    "hybrid1:12:9:11.5",
    "hybrid2:12:6:11.5",
    "progressive_hybrid:2,0*5,3:11.5",
    "adaptive:1,0,1,0,1,1,1:9.5",
    "first_failure:1,0*4:2",
    "generalized_hybrid1:12:5:9:9.5",
    "generalized_hybrid2:12:8:9.5:11.5",
    "progressive_hybrid2:2,0*5,3:11.5",
    "steps:12:9.5,11.5",
    "pass_fail:60:8.5,10.5,11.5",
)
TEXTS = (*SEPARATE, "right", "intervals", "joint:12:12:17", "joint_progressive:12:12:2,0*13,7")


def dataset(text, seed=0, decimals=3, unit=1.0):
    """Strength and stress under a scheme of `TEXTS`. Few ``decimals`` make ties."""
    rng = np.random.default_rng(seed)
    first, second = (np.sort(np.round(scale * rng.weibull(5, 12), decimals) * unit) for scale in (11.5, 10))
    if text == "right":
        samples = [
            ss.Sample.right_censored(one, rng.permutation(12) < 9, counts=rng.integers(1, 3, 12))
            for one in (first, second)
        ]
        return ss.Dataset(*samples)
    if text == "intervals":
        widths = unit * np.array([np.inf, 0, 1, 2] * 3), unit * np.array([0, 0, 1] * 3 + [np.inf, 0, np.inf])
        below = unit * np.array([np.nan, np.nan, -1] * 4)
        return ss.Dataset(
            ss.Sample.interval_censored(first - widths[0], first + widths[1], rng.integers(1, 3, 12)),
            ss.Sample.interval_censored(second - widths[0], second, truncated_below=second + below),
        )
    if text in SEPARATE:
        scheme = parse_scheme(re.sub(r"\d+\.5", lambda value: repr(float(value[0]) * unit), text))
        return ss.Dataset(
            *(ss.Sample.complete(np.resize(one, scheme.n)).censor(scheme, rng=rng) for one in (first, second))
        )
    order = np.argsort(pooled := np.concatenate([first, second]), kind="stable")
    if text.startswith("joint:"):
        joint = ss.JointSample.type2(pooled[order[:17]], order[:17] < 12, 12, 12)
    else:
        # The strongest unit of each sample is withdrawn at the first failure, and the rest at the last.
        seen = order[(order != 11) & (order != 23)][:15]
        removals = [[1, *[0] * 13, 11 - own.sum()] for own in (seen < 12, seen >= 12)]
        joint = ss.JointSample.progressive(pooled[seen], seen < 12, *removals)
    return ss.Dataset(joint.strength, joint.stress, joint)
