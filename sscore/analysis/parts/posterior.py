"""The Bayesian parts: the posterior, and the plug-in estimate with its bootstrap interval."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

from sscore.analysis import content
from sscore.analysis.content import Part
from sscore.analysis.description import LOSSES
from sscore.analysis.parts.answer import interval_record, limit_rows
from sscore.common.errors import FitError, NotApplicableError
from sscore.numerics import Progress
from sscore.text.formatting import format_exactly, format_level
from sscore.text.table import Table

if TYPE_CHECKING:
    from sscore.analysis.description import Analysis, BayesSettings
    from sscore.analysis.outcome import Outcome

_DIAGNOSTICS = {
    "ess": "effective draws",
    "ess_tail": "in the tails",
    "rhat": "split R-hat",
    "pareto_k": "Pareto k",
    "acceptance": "acceptance rate",
    "grid_error": "grid error",
}


def obstacle(outcome: Outcome) -> str | None:
    """Why there is no posterior."""
    return None if outcome.analysis.bayes else "The analysis has no Bayesian settings."


def posterior_options(analysis: Analysis) -> dict[str, Any]:
    """The arguments of ``model.posterior``."""
    assert analysis.bayes is not None
    bayes = analysis.bayes
    draws = {"draws": bayes.draws} if bayes.draws else {}
    priors = {name: str(prior) for name, prior in bayes.priors.items()}
    return {"prior": priors, "method": bayes.method, **draws, "rng": analysis.seed}


class _Reader:
    """Reads a posterior, and keeps what it could not give and what is doubtful in the rest."""

    def __init__(self, posterior: Any, analysis: Analysis) -> None:
        assert analysis.bayes is not None
        self.posterior, self.analysis = posterior, analysis
        self.bayes: BayesSettings = analysis.bayes
        self.notes: list[str] = []
        self.warnings: list[str] = list(posterior.warnings)

    def ask(self, method: str, *, chosen: bool = True, **options: Any) -> Any:
        """The answer, or None. What is amiss is a warning if the user has ``chosen`` it, and else a note."""
        doubts = self.warnings if chosen else self.notes
        try:
            found = getattr(self.posterior, method)(**options)
        except (NotApplicableError, FitError) as error:
            (doubts if method == "estimate" else self.notes).append(str(error))
            return None
        doubts += [text for text in getattr(found, "warnings", ()) if text not in self.warnings]
        return found

    def loss_name(self, loss: str) -> str:
        """A loss in running text."""
        return {
            "squared": "squared error",
            "linex": f"LINEX, c = {format_exactly(self.bayes.c)}",
            "stein": "Stein",
        }[loss]


def compute(outcome: Outcome, progress: Progress) -> Part:
    """The part "posterior"."""
    from sscore.bayes.methods import TITLES

    analysis = outcome.analysis
    posterior = outcome.results.model.posterior(**posterior_options(analysis), progress=progress)
    reader = _Reader(posterior, analysis)
    record = {
        "method": posterior.method,
        "draws": posterior.draws,
        "loss": reader.bayes.loss,
        "c": reader.bayes.c,
    }
    tables = [*_estimates(reader, record), *_limits(reader, record)] if analysis.has_stress else []
    tables.append(_parameters(reader, record))
    record["diagnostics"] = diagnostics = dict(posterior.diagnostics)
    if diagnostics:
        cells = [
            content.count(round(one))
            if name.startswith("ess") and math.isfinite(one)
            else content.number(one, 4)
            for name, one in diagnostics.items()
        ]
        header = [_DIAGNOSTICS.get(name, name) for name in diagnostics]
        tables.append(Table("Diagnostics", [cells], header, name="posterior_diagnostics"))
    draws = f", {posterior.draws:,} draws" * bool(posterior.draws) + f" in {posterior.chains} chains" * (
        posterior.chains > 1
    )
    notes = [
        f"Posterior: {TITLES[posterior.method]} ({posterior.method}){draws}. Seed {analysis.seed}.",
        *reader.notes,
    ]
    return Part(
        tables=tables,
        notes=list(dict.fromkeys(notes)),
        warnings=list(dict.fromkeys(reader.warnings)),
        value=posterior,
        record=record,
    )


def _estimates(reader: _Reader, record: dict[str, Any]) -> list[Table]:
    rows, record["estimates"] = [], {}
    for loss in LOSSES:
        found = reader.ask("estimate", chosen=loss == reader.bayes.loss, loss=loss, c=reader.bayes.c)
        cells = ["none", "", "", ""]
        record["estimates"][loss] = None
        if found is not None:
            errors = (content.optional(found.risk, 4), content.optional(found.mc_error, 2))
            cells = [content.reliability(found.log_odds), content.failure(found.log_odds), *errors]
            record["estimates"][loss] = content.probabilities(found.log_odds) | {
                "risk": found.risk,
                "mc_error": found.mc_error,
            }
        rows.append((reader.loss_name(loss), *cells))
    record["reliability"] = (record["estimates"][reader.bayes.loss] or {}).get("reliability")
    header = ("loss", "R", "failure probability", "posterior risk", "MC error")
    return [
        Table(
            "Bayes estimates of R",
            rows,
            header,
            name="posterior_estimates",
            highlight=LOSSES.index(reader.bayes.loss),
        )
    ]


def _limits(reader: _Reader, record: dict[str, Any]) -> list[Table]:
    analysis, kind = reader.analysis, reader.bayes.kind
    interval, bound = (
        reader.ask("interval", kind=kind, alpha=analysis.alpha, side=side)
        for side in (analysis.side, "lower")
    )
    record["interval"] = interval and interval_record(interval, analysis.level)
    record["lower_bound"] = bound and interval_record(bound, analysis.level)
    if interval is None or bound is None:
        return []
    if analysis.target is not None:
        chance = record["target_probability"] = reader.posterior.probability(analysis.target)
        # The draws cannot resolve a chance much nearer to 0 or 1 than this.
        shown = "above 0.999" if chance > 0.999 else "below 0.001" if chance < 0.001 else f"{chance:.3f}"
        reader.notes.append(
            f"The posterior probability that R is at least {format_exactly(analysis.target)} is {shown}."
        )
    rows = limit_rows(interval, bound, analysis.level)
    return [
        Table(
            f"Credible limits ({reader.bayes.kind})",
            rows,
            ("", "R", "failure probability"),
            name="posterior_limits",
        )
    ]


def _parameters(reader: _Reader, record: dict[str, Any]) -> Table:
    bayes, level, rows = reader.bayes, format_level(reader.analysis.level), []
    record["params"] = {}
    for name, prior in reader.posterior.priors.items():
        # Beside R, a doubt about one parameter is only a note. For one sample the parameters are the answer.
        found = reader.ask(
            "estimate", chosen=not reader.analysis.has_stress, loss=bayes.loss, c=bayes.c, param=name
        )
        lower, upper = reader.ask("interval", kind=bayes.kind, alpha=reader.analysis.alpha, param=name) or (
            None,
            None,
        )
        estimate, risk, error = (None,) * 3 if found is None else (float(found), found.risk, found.mc_error)
        values = {"estimate": estimate, "risk": risk, "mc_error": error, "lower": lower, "upper": upper}
        record["params"][name] = {"prior": str(prior), **values}
        rows.append((name, *map(content.optional, values.values(), (5, 3, 2, 5, 5)), str(prior)))
    header = ("", "estimate", "risk", "MC error", f"{level} lower", f"{level} upper", "prior")
    return Table(
        f"Bayes estimates of the parameters ({reader.loss_name(bayes.loss)})",
        rows,
        header,
        name="posterior_parameters",
    )


def plug_in_options(analysis: Analysis) -> dict[str, Any]:
    """The arguments of ``plug_in_interval``."""
    draws = {"draws": analysis.draws} if analysis.draws else {}
    return {"alpha": analysis.alpha, "side": analysis.side, **draws, "rng": analysis.seed}


def plug_in(outcome: Outcome, progress: Progress) -> Part:
    """The part "plug_in": R at the posterior means of the parameters."""
    analysis, source = outcome.analysis, outcome.part("posterior", progress=progress)
    if source.error:
        raise source.error
    estimate = source.value.plug_in()
    interval = source.value.plug_in_interval(**plug_in_options(analysis), progress=progress)
    rows = [content.both("Estimate", estimate.log_odds), *limit_rows(interval, None, analysis.level)]
    note = (
        "The posterior means of the parameters, put into R, with a normal interval from "
        f"{interval.draws:,} bootstrap replicates ({interval.failed:,} failed)."
    )
    return Part(
        tables=[Table("Plug-in Bayes estimate", rows, ("", "R", "failure probability"), name="plug_in")],
        notes=[note],
        warnings=[*estimate.warnings, *interval.warnings],
        value=interval,
        record=content.probabilities(estimate.log_odds)
        | {"interval": interval_record(interval, analysis.level)},
    )
