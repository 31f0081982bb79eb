"""Samples that several test modules use."""

import numpy as np

import sscore as ss


def fluid_type2():
    """The 7 smallest of 10 strengths and the 6 smallest of 10 stresses."""
    fluid = ss.datasets.load("fluid")
    return ss.Sample.type2(fluid.strength.values[:7], 10), ss.Sample.type2(fluid.stress.values[:6], 10)


def type2_sample(law, m, n, seed):
    return ss.Sample.type2(np.sort(law.rvs(n, rng=seed))[:m], n)


def weibull_pair(unit=1.0, ratio=1.6, m=12, n=20):
    laws = [
        ss.distribution("weibull", shape=shape, scale=scale * unit) for shape, scale in ((4, ratio), (3, 1))
    ]
    return type2_sample(laws[0], m, n, 1), type2_sample(laws[1], m, n, 2)
