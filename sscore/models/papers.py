"""The models of the five papers. Each only presets a family and its ties.

Closed forms and exact methods belong to the structure, so `StressStrengthModel` with the same family
and ties finds them too. The papers write X and Y either way round; here index 1 is the strength.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from sscore.families.scipy_law import is_known_stress
from sscore.models.stress_strength import StressStrengthModel


class _PaperModel(StressStrengthModel):
    _family: str
    _shared: tuple[str, ...] = ()

    def __init__(
        self,
        strength: Any,
        stress: Any = None,
        *,
        shared: str | Iterable[str] | None = None,
        fixed: Mapping[str, float] | None = None,
        system: tuple[int, int] | None = None,
    ) -> None:
        ties = () if is_known_stress(stress) else self._shared
        more = [shared] if isinstance(shared, str) else shared or ()
        super().__init__(
            strength, stress, family=self._family, shared=[*ties, *more], fixed=fixed, system=system
        )


class ExponentialModel(_PaperModel):
    """Two exponential samples (Abd Elfattah and Mohamed).

    With T the total time on test, scale = T/m and R = scale₁/(scale₁ + scale₂).
    """

    _family = "exponential"


class TwoParameterExponentialModel(_PaperModel):
    """Two-parameter exponential samples (Rostamian 2024). The paper's (μ, σ) are (loc, scale).

    R = σ₁/(σ₁ + σ₂)·exp((μ₁ − μ₂)/σ₁) if μ₁ ≤ μ₂, else 1 − σ₂/(σ₁ + σ₂)·exp((μ₂ − μ₁)/σ₂).
    """

    _family = "exponential2"


class GeneralizedExponentialModel(_PaperModel):
    """Generalized exponential samples (Ashour and Abo-Kasem). The paper's (α, θ) are (shape, rate).

    F(x) = (1 − exp(−θx))^α, with both parameters separate for each sample. R is found by quadrature.
    """

    _family = "generalized_exponential"


class OGEEModel(_PaperModel):
    """OGEE samples with a common rate (Mohamed and Reda 2022). The paper's (λ, θ) are (shape, rate).

    F(x) = 1 − exp(−λ(exp(θx) − 1)) and R = λ₂/(λ₁ + λ₂).

    Parameters
    ----------
    rate : float, optional
        θ, if it is known, as in the paper. The exact methods of the exponential then apply.
    """

    _family = "ogee"
    _shared = ("rate",)

    def __init__(
        self,
        strength: Any,
        stress: Any = None,
        *,
        rate: float | None = None,
        fixed: Mapping[str, float] | None = None,
        system: tuple[int, int] | None = None,
    ) -> None:
        super().__init__(
            strength, stress, fixed=fixed if rate is None else {**(fixed or {}), "rate": rate}, system=system
        )


class PoissonExponentialModel(_PaperModel):
    """Poisson-exponential samples with a common rate (Arabi Belaghi et al. 2022).

    The paper's (θ, λ) are (shape, rate), and
    R = 1 − [1 − θ₁/(θ₁ + θ₂)·(1 − exp(−θ₁ − θ₂))/(1 − exp(−θ₁))]/(1 − exp(−θ₂)).
    """

    _family = "poisson_exponential"
    _shared = ("rate",)
