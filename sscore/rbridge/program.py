"""The R program for an analysis. It holds the data and the model, and none of Python's answers."""

from collections.abc import Sequence

from sscore._version import __version__
from sscore.censoring import Sample
from sscore.errors import DataError
from sscore.families.fixed_load import FixedLoad
from sscore.models.base import CensoredModel
from sscore.models.results import CensoredResults
from sscore.rbridge.laws import r_code, r_family
from sscore.rbridge.literals import r_list, r_number, r_numbers, r_string

PACKAGES = ("survival", "fitdistrplus", "goftest")
_METHODS = ("maximise.R", "fit.R", "reliability.R", "distances.R", "analyse.R")

_HEADING = f"""\
# A censored-data analysis, written by stress-strength {__version__}. Run it with: Rscript FILE
# It needs the packages {", ".join(PACKAGES)}. R = P(stress < strength).
#
# The data and the model come first, then the functions that fit them; the last lines run it all.
# Every estimate is found here, from R's own distributions and starting values.

# ---- The data and the model --------------------------------------------------------------------
# A row of data says how many units failed, and how many were withdrawn, at a value.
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
    return results.model


def library_code(models: Sequence[CensoredModel]) -> str:
    """The R functions that these models need."""
    families = (family for model in models for family in model.families if not isinstance(family, FixedLoad))
    files = dict.fromkeys(r_family(family).file for family in families)
    return "\n".join(map(r_code, ["laws.R", *files, *_METHODS]))


def model_code(model: CensoredModel, labels: Sequence[str] | None = None) -> str:
    """The R function ``the_model``, which returns the data and the model."""
    samples = ",\n".join(
        f"    {role} = list(\n      "
        + ",\n      ".join([f"label = {r_string(str(label))}", *_sample_fields(model, index)])
        + "\n    )"
        for index, (role, label) in enumerate(
            zip(model.structure.roles, labels or model.labels, strict=False)
        )
    )
    s, k = model.structure.system
    return (
        f"the_model <- function() list(\n  system = c(s = {s:d}, k = {k:d}),\n"
        f"  samples = list(\n{samples}\n  )\n)\n"
    )


def _sample_fields(model: CensoredModel, index: int) -> list[str]:
    structure = model.structure
    family, sources = structure.families[index], structure.sources[index]
    if isinstance(family, FixedLoad):
        return [f"load = {r_number(sources[0])}"]
    parameters = {
        name: r_string(structure.names[source]) if isinstance(source, int) else r_number(source)
        for name, source in zip(family.parameter_names, sources, strict=True)
    }
    fields = [f"family = {r_family(family).expression}", f"parameters = {r_list(parameters)}"]
    return [*fields, f"data = {_data_frame(model.samples[index])}"] if model.samples[index].n else fields


def _data_frame(sample: Sample) -> str:
    columns = {"value": sample.values, "failures": sample.failures, "withdrawals": sample.withdrawals}
    lines = []
    for name, column in columns.items():
        same = name != "value" and (column == column[0]).all()
        lines.append(
            f"        {name} = {r_number(column[0]) if same else r_numbers(column.tolist(), ' ' * 10)}"
        )
    return "data.frame(\n" + ",\n".join(lines) + "\n      )"
