"""A strength sample against a stress sample."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sscore.censoring import Design, JointSample, Sample, Separate
from sscore.engine.structure import ROLES, Structure
from sscore.errors import DataError, located
from sscore.families import Family
from sscore.intervals import obstacles
from sscore.intervals.estimators import ESTIMATORS
from sscore.models.base import CensoredModel
from sscore.models.stress_strength_results import StressStrengthResults
from sscore.tables import Dataset


class StressStrengthModel(CensoredModel):
    """R = P(stress < strength) = ∫ F_stress dF_strength, from two independent censored samples.

    Parameters
    ----------
    strength, stress : Sample or array_like
        Bare values are a complete sample. Or pass one `Dataset` or `JointSample` that holds both.
    family : str or Family, or a pair of them
        One family for both samples, or that of the strength and that of the stress.
    shared : str or iterable of str, optional
        Parameters that have one value in both samples, such as ``["shape"]``.
    fixed : mapping, optional
        Parameters whose values are known. A bare name applies to each sample that has it, and a
        dotted one, such as ``"stress.shape"``, overrides it.
    """

    results_class = StressStrengthResults

    def __init__(
        self,
        strength: Any,
        stress: Any = None,
        *,
        family: str | Family | Sequence[str | Family] = "weibull",
        shared: str | Iterable[str] | None = None,
        fixed: Mapping[str, float] | None = None,
    ) -> None:
        labels, unit = (strength.labels, strength.unit) if isinstance(strength, Dataset) else (ROLES, "")
        samples, design = _samples_and_design(strength, stress)
        self.strength, self.stress = samples
        families = list(family) if isinstance(family, list | tuple) else [family, family]
        if len(families) != 2:
            raise DataError(
                f"family must be one family or a pair (strength, stress), not {len(families)} of them."
            )
        super().__init__(Structure.of(families, shared, fixed), samples, design, labels, unit)

    @property
    def interval_methods(self) -> dict[str, str | None]:
        """Each interval method, with None if it applies to this model and scheme, or else why not."""
        return obstacles(self.structure, self.design)

    @property
    def estimators(self) -> dict[str, str | None]:
        """Each point estimator, with None if it applies to this model and scheme, or else why not."""
        return {name: one.obstacle(self.structure, self.design) for name, one in ESTIMATORS.items()}


def _samples_and_design(strength: Any, stress: Any) -> tuple[list[Sample], Design]:
    if isinstance(strength, Dataset | JointSample):
        if stress is not None:
            raise DataError("Pass two samples, or one Dataset or JointSample that holds both; not a mixture.")
        joint = strength if isinstance(strength, JointSample) else strength.joint
        if joint is not None:
            return [joint.strength, joint.stress], joint.design
        strength, stress = strength.strength, strength.stress
    if stress is None:
        raise DataError("stress: the sample is missing. R needs two samples; LifetimeModel fits one.")
    samples = []
    for role, given in zip(ROLES, (strength, stress), strict=True):
        with located(role):
            samples.append(Sample.coerce(given))
    return samples, Separate(tuple(sample.scheme for sample in samples))
