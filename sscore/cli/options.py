"""The options that several commands share, in groups. None means "not given"."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, is_dataclass
from functools import wraps
from typing import Annotated, Any

import typer

Json = Annotated[bool, typer.Option("--json", metavar=" ", help="Print one JSON object instead of text.")]
SYSTEM_HELP = "R is the chance that at least S of K strengths exceed one common stress."


def option(panel: str, metavar: str, text: str, *names: str) -> Any:
    """An option in one panel of the help."""
    return typer.Option(*names, metavar=metavar, help=text, rich_help_panel=panel, show_default=False)


def switch(panel: str, name: str, text: str) -> Any:
    """An option that takes no value."""
    return typer.Option(name, metavar=" ", help=text, rich_help_panel=panel, show_default=False)


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Offer the fields of each dataclass argument as options, and hand them back as that dataclass."""
    own = inspect.signature(command).parameters
    groups: dict[str, Any] = {
        name: one.annotation for name, one in own.items() if is_dataclass(one.annotation)
    }
    members = {name: inspect.signature(group).parameters for name, group in groups.items()}
    flat = [
        one.replace(kind=one.KEYWORD_ONLY)
        for name, given in own.items()
        for one in (members[name].values() if name in groups else [given])
    ]

    @wraps(command)
    def run(**values: Any) -> None:
        built = {
            name: group(**{key: values.pop(key) for key in members[name]}) for name, group in groups.items()
        }
        command(**built, **values)

    run.__signature__ = inspect.Signature(flat)  # type: ignore[attr-defined]
    run.__annotations__ = {one.name: one.annotation for one in flat}
    return run


@dataclass
class Source:
    """Where the data are, and what to call them."""

    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE",
            help="A data file, a project (.ssproj), or the name of an example.",
            show_default=False,
        ),
    ]
    stress_file: Annotated[
        str | None,
        typer.Argument(
            metavar="STRESS_FILE",
            help="The stress sample, if FILE holds only the strength.",
            show_default=False,
        ),
    ] = None
    unit: Annotated[str | None, option("Data", "TEXT", "The name of the unit. Nothing is converted.")] = None
    strength_label: Annotated[str | None, option("Data", "TEXT", "What to call the strength.")] = None
    stress_label: Annotated[str | None, option("Data", "TEXT", "What to call the stress.")] = None


@dataclass
class Reading:
    """The keywords of `sscore.read`."""

    scheme: Annotated[
        str | None,
        option(
            "Data",
            "SCHEME",
            "The censoring, if the rows do not show it: `joint`, `right`, `type2:30`, `type1:30:500`, "
            "`progressive:2,0*9,3` and so on. `A/B` gives one for each sample.",
        ),
    ] = None
    value: Annotated[str | None, option("Data", "COLUMN", "The values: a heading, or a number from 1.")] = (
        None
    )
    by: Annotated[str | None, option("Data", "COLUMN", "The sample that each row belongs to.")] = None
    strength: Annotated[str | None, option("Data", "NAME", "The strength's column, or its group label.")] = (
        None
    )
    stress: Annotated[str | None, option("Data", "NAME", "The stress's column, or its group label.")] = None
    status: Annotated[str | None, option("Data", "COLUMN", "Whether each unit failed or was censored.")] = (
        None
    )
    failed: Annotated[str | None, option("Data", "TEXT", "What the status column holds for a failure.")] = (
        None
    )
    removed: Annotated[str | None, option("Data", "COLUMN", "The units withdrawn at each failure.")] = None
    count: Annotated[str | None, option("Data", "COLUMN", "The units that each row stands for.")] = None
    decimal: Annotated[str | None, option("Data", "MARK", "The decimal mark: a point or a comma.")] = None
    delimiter: Annotated[str | None, option("Data", "TEXT", "A character, `tab`, `space` or `none`.")] = None
    encoding: Annotated[str | None, option("Data", "NAME", "That of a text file, such as `cp1251`.")] = None
    sheet: Annotated[str | None, option("Data", "NAME", "The sheet of a workbook, or `A/B` for two.")] = None
    header: Annotated[str | None, option("Data", "ROW", "The row of the header, from 1; 0 for none.")] = None


@dataclass
class Model:
    """The families, and what ties them."""

    family: Annotated[
        str | None,
        option(
            "Model",
            "NAME[,NAME]",
            "One family, or the strength's and the stress's. Default: `auto`, the best by AICc, which can "
            "make the bound too high. `sscore examples --families` lists them.",
        ),
    ] = None
    shared: Annotated[list[str] | None, option("Model", "NAME", "A parameter common to both samples.")] = None
    fixed: Annotated[
        list[str] | None, option("Model", "NAME=X", "A known parameter, such as `stress.shape=2`.")
    ] = None
    known_stress: Annotated[
        str | None,
        option(
            "Model", "LOAD|LAW", "Beside one sample: a fixed load, or a law such as `normal:mu=200,sigma=20`."
        ),
    ] = None
    system: Annotated[str | None, option("Model", "S/K", SYSTEM_HELP)] = None
    cdf: Annotated[
        str | None,
        option(
            "Model", "FORMULA", "A family of your own, named `custom`: its F(x), such as `1-exp(-(x/b)^a)`."
        ),
    ] = None
    param: Annotated[
        list[str] | None,
        option("Model", "NAME=LOW:HIGH", "The range of a parameter of the formula. Default: `0:inf`."),
    ] = None
    support: Annotated[
        str | None, option("Model", "LOW:HIGH", "The range of x in the formula. Default: `0:inf`.")
    ] = None


@dataclass
class Confidence:
    """What every simulation and limit needs."""

    level: Annotated[str | None, option("Methods", "LEVEL", "The confidence level. Default: 0.95.")] = None
    seed: Annotated[int | None, option("Methods", "N", "The seed of every simulation. Default: 1.")] = None


@dataclass
class Methods:
    """How R and its limits are found."""

    estimator: Annotated[str | None, option("Methods", "NAME", "mle (default), blu, umvue or gpq.")] = None
    interval: Annotated[
        str | None,
        option(
            "Methods",
            "NAME",
            "auto (default: the best calibrated), exact, gpq, rstar, calibrated, profile, wald, logit, "
            "boot-normal, boot-percentile or boot-t.",
        ),
    ] = None
    side: Annotated[
        str | None,
        option(
            "Methods", "SIDE", "two-sided (default), lower or upper. The lower bound is always given too."
        ),
    ] = None
    target: Annotated[str | None, option("Methods", "R", "Test whether R has been shown to reach this.")] = (
        None
    )
    parameter_interval: Annotated[
        str | None,
        option(
            "Methods",
            "NAME",
            "Limits of the parameters: log-wald (default), wald, profile, boot-normal, boot-percentile or "
            "boot-t.",
        ),
    ] = None
    draws: Annotated[int | None, option("Methods", "N", "Replicates for simulated limits.")] = None


@dataclass
class Bayes:
    """The posterior. Any of these asks for it."""

    bayes: Annotated[
        bool | None,
        switch("Bayes", "--bayes/--no-bayes", "Add the posterior of R. The options below imply it."),
    ] = None
    prior: Annotated[
        list[str] | None,
        option("Bayes", "NAME=PRIOR", 'Such as `"shape=gamma(2,1)"` or `scale=jeffreys`.'),
    ] = None
    bayes_method: Annotated[
        str | None,
        option("Bayes", "NAME", "auto (default), exact, quadrature, importance, mcmc, gibbs or lindley."),
    ] = None
    loss: Annotated[str | None, option("Bayes", "NAME", "squared (default), linex or stein.")] = None
    linex_c: Annotated[float | None, option("Bayes", "C", "The asymmetry of the LINEX loss. Default: 1.")] = (
        None
    )
    credible: Annotated[str | None, option("Bayes", "KIND", "hpd (default) or equal-tailed.")] = None
    bayes_draws: Annotated[int | None, option("Bayes", "N", "Draws from the posterior.")] = None
