"""What is estimated: R, a parameter, a quantile. Every interval method, posterior and study takes one."""

from sscore.estimands.base import Estimand
from sscore.estimands.parameter import FreeParameter, free_parameters
from sscore.estimands.reliability import RELIABILITY

__all__ = ["RELIABILITY", "Estimand", "FreeParameter", "free_parameters"]
