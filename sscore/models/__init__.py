"""The statsmodels face: models hold data, and results hold answers."""

from sscore.models.lifetime import LifetimeModel, LifetimeResults
from sscore.models.papers import (
    ExponentialModel,
    GeneralizedExponentialModel,
    OGEEModel,
    PoissonExponentialModel,
    TwoParameterExponentialModel,
)
from sscore.models.stress_strength import StressStrengthModel
from sscore.models.stress_strength_results import StressStrengthResults

__all__ = [
    "ExponentialModel",
    "GeneralizedExponentialModel",
    "LifetimeModel",
    "LifetimeResults",
    "OGEEModel",
    "PoissonExponentialModel",
    "StressStrengthModel",
    "StressStrengthResults",
    "TwoParameterExponentialModel",
]
