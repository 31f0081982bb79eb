"""The R program for an analysis. It holds the data and the model, and none of Python's answers."""

from collections.abc import Sequence

from sscore._version import __version__
from sscore.censoring import Sample
from sscore.common.errors import DataError, NotApplicableError
from sscore.families import Family
from sscore.families.fixed_load import FixedLoad
from sscore.intervals.base import NO_LAW
from sscore.models.base import CensoredModel
from sscore.models.results import CensoredResults
from sscore.numerics import Array
from sscore.rbridge.laws import r_code, r_family
from sscore.rbridge.literals import r_list, r_number, r_numbers, r_string

PACKAGES = ("survival", "fitdistrplus", "goftest")
_METHODS = ("maximise.R", "fit.R", "reliability.R", "distances.R", "analyse.R")
# Rscript parses a statement anew at each of its lines, so a long one takes quadratic time.
_ROWS_A_STATEMENT = 500

_HEADING = f"""\
# A censored-data analysis, written by stress-strength {__version__}. Run it with: Rscript FILE
# It needs the packages {", ".join(PACKAGES)}. R = P(stress < strength).
#
# The data and the model come first, then the functions that fit them; the last lines run it all.
# Every estimate is found here, from R's own distributions and starting values.

# ---- The data and the model --------------------------------------------------------------------
# A row of data says how many units failed, and how many were withdrawn, at a value. A row of records
# has count units in (lower, upper], which could be seen only from below to above.
# A parameter is the name of something to estimate (one name twice: shared), or a known number.
# In a system, at least s of k strengths must exceed the one stress.
"""


def script(results: CensoredResults, *, labels: Sequence[str] | None = None) -> str:
    """Return a standalone R script that repeats the analysis and prints its answers.

    It is the code that `crosscheck` runs. Writing it does not need R.

    Parameters
    ----------
    results : StressStrengthResults or LifetimeResults
    labels : sequence of str, optional
        What to call each sample. By default, the labels of the model's data.

    Raises
    ------
    NotApplicableError
        If a family exists only as Python code.
    """
    model = model_of(results)
    if labels is not None and (isinstance(labels, str) or len(labels) < len(model.samples)):
        raise DataError(f"labels must be a sequence with one label for each sample, not {labels!r}.")
    return "\n".join([_HEADING, model_code(model, labels), library_code([model]), r_code("report.R")])


def model_of(results: CensoredResults) -> CensoredModel:
    """The model behind a user's results."""
    if not isinstance(results, CensoredResults):
        raise DataError(f"Expected the results of model.fit(), not a {type(results).__name__}.")
    if not results.has_law:
        raise NotApplicableError(f"There is no fit for R to repeat: {NO_LAW}.")
    return results.model


def library_code(models: Sequence[CensoredModel]) -> str:
    """The R functions that these models need."""
    families = (family for model in models for family in model.families if not isinstance(family, FixedLoad))
    files = dict.fromkeys(file for family in families for file in r_family(family).files)
    if not all(sample.is_plain for model in models for sample in model.samples):
        files["records.R"] = None
    return "\n".join(map(r_code, ["laws.R", *files, *_METHODS]))


def model_code(model: CensoredModel, labels: Sequence[str] | None = None) -> str:
    """Each sample's data frame, and the R function ``the_model``, which returns the rest."""
    frames, samples = [], []
    structure, labels = model.structure, model.labels if labels is None else labels
    laws = zip(structure.families, structure.sources, strict=True)
    for role, label, sample, law in zip(structure.roles, labels, model.samples, laws, strict=False):
        fields = [f"label = {r_string(str(label))}", *_law_fields(*law, structure.names)]
        if sample.n:
            frames.append(_data_code(f"{role}_data", sample))
            data = f"{role}_data"
            fields.append(
                f"data = {data}" if sample.is_plain else f"records = {data}, data = rough_data({data})"
            )
        samples.append(f"    {role} = list(\n      " + ",\n      ".join(fields) + "\n    )")
    s, k = structure.system
    opening = f"the_model <- function() list(\n  system = c(s = {s:d}, k = {k:d}),\n  samples = list(\n"
    return "\n".join([*frames, opening + ",\n".join(samples) + "\n  )\n)\n"])


def _law_fields(family: Family, sources: Sequence[int | float], estimated: Sequence[str]) -> list[str]:
    if isinstance(family, FixedLoad):
        return [f"load = {r_number(sources[0])}"]
    parameters = {
        name: r_string(estimated[source]) if isinstance(source, int) else r_number(source)
        for name, source in zip(family.parameter_names, sources, strict=True)
    }
    return [f"family = {r_family(family).expression}", f"parameters = {r_list(parameters)}"]


def _data_code(name: str, sample: Sample) -> str:
    if sample.is_plain:
        columns = {"value": sample.values, "failures": sample.failures, "withdrawals": sample.withdrawals}
    else:
        columns = dict(zip(("lower", "upper", "count", "below", "above"), sample.records, strict=True))
    starts = range(0, max(map(len, columns.values())), _ROWS_A_STATEMENT)
    frames = [_data_frame(columns, slice(start, start + _ROWS_A_STATEMENT)) for start in starts]
    if len(frames) == 1:
        return f"{name} <- {frames[0]}\n"
    parts = "".join(f"parts[[{number}]] <- {frame}\n" for number, frame in enumerate(frames, 1))
    return f"parts <- list()\n{parts}{name} <- do.call(rbind, parts)\n"


def _data_frame(columns: dict[str, Array], rows: slice) -> str:
    lines: list[str] = []
    for name, whole in columns.items():
        column = whole[rows].tolist()
        same = bool(lines) and len(set(column)) == 1
        lines.append(f"  {name} = {r_number(column[0]) if same else r_numbers(column, '    ')}")
    return "data.frame(\n" + ",\n".join(lines) + "\n)"
