"""What was understood of the data, and the model that was fitted to them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from sscore.analysis import content, wording
from sscore.analysis.content import Part
from sscore.analysis.laws import Law
from sscore.analysis.samples import samples_of, scheme_texts
from sscore.common.errors import Error
from sscore.numerics import Progress
from sscore.reading.messages import is_doubt
from sscore.text.formatting import format_level
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis
    from sscore.analysis.outcome import Outcome


def sample_names(analysis: Analysis) -> list[str]:
    """What to call each sample of the data."""
    roles = samples_of(analysis.data) if analysis.has_stress else ["sample"]
    return [wording.sample_name(*pair) for pair in zip(roles, analysis.data.labels, strict=False)]


def describe_samples(analysis: Analysis) -> Part:
    """The units, failures and scheme of each sample, and what the reader assumed."""
    data, known = analysis.data, analysis.known_stress
    found = samples_of(data)
    rows = [
        (name, content.count(sample.n), content.count(sample.n_failures), sample.scheme.describe())
        for name, sample in zip(sample_names(analysis), found.values(), strict=True)
    ]
    title = f"Samples (in {data.unit})" if data.unit else "Samples"
    notes = [] if known is None else [f"The stress is not sampled: it is {wording.known_stress(analysis)}."]
    record = {
        "samples": {
            role: {"label": label, "units": sample.n, "failures": sample.n_failures, "scheme": scheme}
            for (role, sample), label, scheme in zip(
                found.items(), data.labels, scheme_texts(data), strict=False
            )
        },
        "known_stress": str(known) if isinstance(known, Law) else known,
        "unit": data.unit,
        "notes": data.notes,
    }
    table = Table(title, rows, ("", "units", "failures", "scheme"), name="samples")
    notes += [note for note in data.notes if not is_doubt(note)]
    return Part("samples", "Data", [table], notes, list(filter(is_doubt, data.notes)), data, record)


def samples(outcome: Outcome, progress: Progress) -> Part:
    """The part "samples"."""
    return describe_samples(outcome.analysis)


def limit_options(analysis: Analysis) -> dict[str, Any]:
    """The arguments of ``conf_int``."""
    resamples_blu = analysis.estimator == "blu" and analysis.parameter_interval.startswith("boot-")
    return {
        "alpha": analysis.alpha,
        "method": analysis.parameter_interval,
        "estimator": "blu" if resamples_blu else "mle",
        "draws": analysis.draws,
        "rng": analysis.seed,
    }


def parameters(outcome: Outcome, progress: Progress) -> Part:
    """The families, the parameters with their errors and limits, and the measures of fit."""
    analysis, results = outcome.analysis, outcome.results
    structure, level = results.model.structure, format_level(analysis.level)
    columns = {"estimate": results.params, "std. error": results.bse}
    limits, error = None, None
    try:
        if analysis.estimator == "blu":
            columns["BLU estimate"] = results.estimate_params("blu")
        limits = results.conf_int(**limit_options(analysis), progress=progress)
        columns |= {f"{level} lower": limits[0], f"{level} upper": limits[1]}
    except Error as failure:
        error = failure.with_traceback(None)
    rows = [
        (
            f"{name} (shared)" if name in structure.shared else name,
            *(content.number(one[name]) for one in columns.values()),
        )
        for name in structure.names
    ]
    fixed = {
        name: value
        for name, value in structure.fixed.items()
        if analysis.known_stress is None or not name.startswith("stress.")
    }
    rows += [
        (f"{name} (fixed)", content.number(value), *[""] * (len(columns) - 1))
        for name, value in fixed.items()
    ]
    families = list(zip(sample_names(analysis), structure.families, strict=False))
    measures = {"llf": results.llf, "aic": results.aic, "aicc": results.aicc, "bic": results.bic}
    record = {
        "family": {
            role: family.name for role, (_, family) in zip(("strength", "stress"), families, strict=False)
        },
        "family_chosen_by_aicc": analysis.family is None,
        "shared": structure.shared,
        "fixed": fixed,
        "system": analysis.system,
        "params": results.params.to_dict(),
        "bse": results.bse.to_dict(),
        "conf_int": None if limits is None else {name: limits.loc[name].tolist() for name in structure.names},
        **measures,
        "nobs": results.nobs,
    }
    tables = [
        Table(
            "Families",
            [(name, one.name, one.formula) for name, one in families],
            ("", "family", "F(x)"),
            name="families",
        ),
        Table("Parameters", rows, ("", *columns), name="parameters"),
        Table(
            "Measures of fit",
            [[*map(content.decimals, measures.values())]],
            ("log-likelihood", "AIC", "AICc", "BIC"),
            name="fit",
        ),
    ]
    if limits is None:
        return Part(tables=tables, record=record, error=error)
    note = f"Parameters: maximum likelihood, with two-sided {analysis.parameter_interval} limits"
    if structure.thresholds and analysis.parameter_interval == "log-wald":
        note += " (for a threshold, its exact pivot)"
    if draws := limits.attrs.get("draws"):
        note += f" from {draws:,} draws ({limits.attrs['failed']:,} failed)"
    return Part(
        tables=tables, notes=[f"{note}."], warnings=limits.attrs["warnings"], value=limits, record=record
    )
