"""The choice of family for one user's data set: the best model, the table of all, and what to say of them."""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np
import pandas as pd
from scipy import special

from sscore.censoring import Design, Sample
from sscore.common.errors import FitError
from sscore.common.findings import Finding
from sscore.engine.candidates import Candidates
from sscore.engine.reliability import EXACT
from sscore.engine.specification import Specification
from sscore.engine.structure import Structure
from sscore.estimands import RELIABILITY
from sscore.intervals.counting import Counting
from sscore.intervals.result import Interval
from sscore.models.conditions import rows_of
from sscore.models.findings import check_samples


def choose_structure(
    specification: Specification, samples: Sequence[Sample], design: Design
) -> tuple[Structure, Candidates | None]:
    """The model to fit, and if the data chose it, all that they chose from."""
    if not specification.is_open:
        (structure,) = specification.structures()
        check_samples(structure, samples, design)
        return structure, None
    candidates = Candidates.of(specification, design, rows_of(samples, design), EXACT)
    structure = candidates.batches[candidates.best[0]].structure
    check_samples(structure, samples, design)
    if not candidates.plausible.any():
        raise FitError("No maximum of the likelihood was found under any of the candidate families.")
    return structure, candidates


def family_names(structure: Structure) -> dict[str, str]:
    """The name of each sample's family."""
    return {sample: family.name for sample, family in structure.samples.items()}


def candidate_table(candidates: Candidates) -> pd.DataFrame:
    """A row for each model, best first."""
    table = pd.DataFrame([family_names(batch.structure) for batch in candidates.batches])
    table = table.rename(columns={"sample": "family"})
    table["deviance"], table["plausible"] = candidates.deviance[:, 0], candidates.plausible[:, 0]
    if candidates.batches[0].structure.has_reliability:
        fitted = (RELIABILITY.estimate(one)[0] if one.fit.usable[0] else np.nan for one in candidates.batches)
        log_odds = np.fromiter(fitted, float)
        table["reliability"], table["failure_probability"] = special.expit(log_odds), special.expit(-log_odds)
        table["log_odds"] = log_odds
    return table.sort_values("deviance", kind="stable", ignore_index=True)


def describe(structure: Structure, samples: Iterable[str] | None = None) -> str:
    """The estimated families in running text, such as "a Weibull strength and a Gumbel stress"."""
    titles = {sample: structure.samples[sample].title for sample in samples or structure.estimated}
    laws = " and ".join(
        f"a{'n' * (title[0] in 'aeiouAEIOU')} {title} {role}" for role, title in titles.items()
    )
    return laws + (f", with a {structure.dependence.copula.title} copula" if structure.dependence else "")


def plausible_models(candidates: Candidates, bound: Interval) -> tuple[int, str]:
    """Under how many choices of family a lower bound holds, and which set it. A count needs none."""
    batch = candidates.batches[candidates.best[0]]
    # A bound from release 0.1 names no families, and is of the best fit.
    named = bound.families or [batch.structure.samples[one].name for one in batch.structure.estimated]
    families = dict(zip(batch.structure.estimated, named, strict=True))
    if bound.method == Counting.name:
        del families["strength"]
    if not families:
        return 0, "no family"
    setter = next(
        one.structure for one in candidates.batches if families.items() <= family_names(one.structure).items()
    )
    plausible = compress(candidates.batches, candidates.plausible[:, 0])
    return len({describe(one.structure, families) for one in plausible}), describe(setter, families)


def assumption(candidates: Candidates, bound: Interval) -> str:
    """The same in words."""
    count, setter = plausible_models(candidates, bound)
    kind = "pairs of families" if len(bound.families) - (bound.method == Counting.name) > 1 else "families"
    return f"one of {count} plausible {kind}; set by {setter}" if count > 1 else setter


def choice_warnings(candidates: Candidates | None) -> list[Finding]:
    """Name the candidates that could not be weighed."""
    if candidates is None:
        return []
    names, lost = (
        [family_names(one.structure).items() for one in candidates.batches],
        np.isinf(candidates.aic[:, 0]),
    )
    weighed = {pair for own, missing in zip(names, lost, strict=True) if not missing for pair in own}
    unweighed: dict[str, list[str]] = {}
    for sample, family in dict.fromkeys(pair for own in names for pair in own if pair not in weighed):
        unweighed.setdefault(sample, []).append(family)
    return [
        Finding(
            "candidate-without-fit",
            f"The limits do not allow for these candidates, which have no fit to the {sample}: "
            f"{', '.join(families)}.",
            subject=sample,
        )
        for sample, families in unweighed.items()
    ]


def assumes_best(candidates: Candidates | None, what: str) -> list[Finding]:
    """The caution on whatever is computed under the best model alone."""
    if candidates is None or candidates.plausible.sum() < 2:
        return []
    best = describe(candidates.batches[candidates.best[0]].structure)
    text = (
        f"{what} assumes the best fit, {best}. Unlike the bound to sign, it does not allow for other "
        "families."
    )
    return [Finding("best-families-only", text)]
