"""Samples for the families that begin at a threshold."""

import numpy as np

import sscore as ss

# Alloy T7987 (Meeker and Escobar 1998), in thousands of cycles. Five more units outlasted 300.
_FAILURES = """
94 96 99 99 104 108 112 114 117 117 118 121 121 123 129 131 133 135 136 139 139 140 141 141 143 144
149 149 152 153 159 159 159 159 162 168 168 169 170 170 171 172 173 176 177 180 180 184 187 188 189
190 196 197 203 205 211 213 224 226 227 256 257 269 271 274 291
"""
ALLOY = ss.Sample.type1(np.array(_FAILURES.split(), dtype=float), n=72, limit=300)

_RNG = np.random.default_rng(3)
STRENGTH = ss.distribution("weibull3", shape=2.2, scale=10, loc=50).rvs(40, rng=_RNG)
STRESS = ss.distribution("weibull3", shape=2.5, scale=8, loc=40).rvs(30, rng=_RNG)
LEFT_SKEWED = 100 - _RNG.exponential(5, 40)
