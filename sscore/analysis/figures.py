"""The plots of an outcome, drawn from the parts that it has computed."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from sscore.common.errors import NotApplicableError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from sscore.analysis.outcome import Outcome


class _Plot(NamedTuple):
    title: str
    #: Its name in `sscore.plots`, what it takes first, and its options.
    function: str
    subject: Any
    options: dict[str, Any]


def _plots(outcome: Outcome) -> dict[str, _Plot]:
    analysis, results, interval = outcome.analysis, outcome.results, outcome.answer.interval
    values = {part.name: part.value for part in outcome.computed() if not part.error}
    found = {}

    def add(function: str, title: str, subject: Any = results, name: str = "", **options: Any) -> None:
        found[name or function] = _Plot(title, function, subject, options)

    if analysis.has_stress:
        add("overlap", "The laws of strength and stress, and their overlap")
    add("cdf", "Empirical and fitted distribution functions")
    if analysis.data.stress is None:
        add("probability", "Probability plot", alpha=analysis.alpha)
    else:
        for role in ("strength", "stress"):
            add(
                "probability",
                f"Probability plot of the {role}",
                name=f"probability_{role}",
                sample=role,
                alpha=analysis.alpha,
            )
    add("hazard", "Fitted hazard rate")
    add("scheme", "Failures and withdrawals")
    if analysis.has_stress and not results.interval_methods["profile"]:
        add("likelihood", "Likelihood of R", interval=interval)
    if interval is not None and interval.replicates is not None:
        add("bootstrap", "Simulated values of R", interval=interval)
    if "methods" in values:
        add(
            "intervals",
            "Limits of R by each method",
            table=values["methods"],
            alpha=analysis.alpha,
            target=analysis.target,
        )
    if "ranking" in values and values["ranking"]["close"].any():
        add("comparison", "The families compared", values["ranking"])
    if analysis.bayes and (posterior := values.get("posterior")) is not None and posterior.draws:
        for param in [None] if analysis.has_stress else posterior.params:
            shown, end = param or "R", f"_{param}" * bool(param)
            kind = analysis.bayes.kind
            add(
                "posterior",
                f"Posterior of {shown}",
                posterior,
                f"posterior{end}",
                param=param,
                alpha=analysis.alpha,
                kind=kind,
            )
            for function in ("trace", "autocorrelation") * (posterior.chains > 1):
                add(function, f"{function.capitalize()} of {shown}", posterior, function + end, param=param)
    return found


def available(outcome: Outcome) -> dict[str, str]:
    """The name and title of each plot that can be drawn now. Computing a part may add to them."""
    return {name: plot.title for name, plot in _plots(outcome).items()}


def draw(outcome: Outcome, name: str, ax: Axes | None = None, *, dark: bool = False) -> Figure:
    """Draw one of the `available` plots."""
    from sscore import plots

    if (plot := _plots(outcome).get(name)) is None:
        raise NotApplicableError(
            f"There is no plot {name!r} of this outcome. It has: {', '.join(available(outcome))}."
        )
    function: Callable[..., Figure] = getattr(plots, plot.function)
    return function(plot.subject, ax, dark=dark, **plot.options)
