"""What is estimated: R, a parameter, a quantile. Every interval method, posterior and study takes one."""

from sscore.estimands.base import Estimand
from sscore.estimands.parameter import FreeParameter, free_parameters
from sscore.estimands.quantile import Quantile
from sscore.estimands.reliability import RELIABILITY, Reliability
from sscore.estimands.survival import Survival

__all__ = [
    "RELIABILITY",
    "Estimand",
    "FreeParameter",
    "Quantile",
    "Reliability",
    "Survival",
    "free_parameters",
]
