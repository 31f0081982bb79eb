"""From a draft, which is text, to the library's objects."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from sscore.analysis import Analysis, BayesSettings, Law
from sscore.bayes.priors import KINDS as PRIOR_KINDS
from sscore.common.errors import DataError, located
from sscore.common.limits import check_draws
from sscore.families import Family, get_family
from ssgui.document.draft import OWN, Draft, Formula, LawDraft
from ssgui.jobs.catalogue import prior_parameters
from ssgui.jobs.fields import at, count, number
from ssgui.jobs.plausibility import doubts_as_notes
from ssgui.jobs.samples import dataset_of


def formula_family(formula: Formula) -> Family:
    """The family of a formula."""
    if formula.scipy:
        return Family.from_scipy(formula.scipy)

    def ends(texts: Sequence[str], name: str) -> tuple[float, float]:
        infinite = {"inf": math.inf, "+inf": math.inf, "-inf": -math.inf}
        keys = [text.strip().lower().replace("∞", "inf").replace("−", "-") for text in texts]
        lower, upper = (infinite.get(key) or number(key, f"the range of {name}") for key in keys)
        return lower, upper

    params = {name: ends(texts, name) for name, texts in formula.ranges.items()}
    return Family.from_cdf(formula.text, params=params, support=ends(formula.support, "x"), name=formula.name)


def family_of(key: str, formulas: Sequence[Formula] = ()) -> Family:
    """The family with this key among `Session.families`."""
    own = [formula for formula in formulas if OWN + formula.name == key]
    return formula_family(own[0]) if own else get_family(key)


def law_of(law: LawDraft, formulas: Sequence[Formula] = ()) -> Law:
    """A known distribution. Its ``distribution()`` has been checked."""
    family = family_of(law.kind, formulas)
    params = {name: number(law.params.get(name, ""), name) for name in family.parameter_names}
    return Law.of_distribution(Law(family, params))


def prior_of(law: LawDraft) -> Any:
    """A prior of `sscore.priors`."""
    if law.kind not in PRIOR_KINDS:
        raise DataError(f"There is no prior {law.kind!r}.")
    return PRIOR_KINDS[law.kind](
        *(number(law.params.get(name, ""), name) for name in prior_parameters(law.kind))
    )


def parameter_name(draft: Draft, name: str) -> str | None:
    """What the library calls a parameter; None if it belongs to a sample that takes no part."""
    role, _, bare = name.rpartition(".")
    if role and role not in draft.sampled:
        return None
    return name if draft.has_stress else bare


def model_of(draft: Draft) -> dict[str, Any]:
    """The arguments of `Analysis` that describe the model."""
    model: dict[str, Any] = {"fixed": {}}
    keys = [draft.get(f"family.{role}") for role in draft.sampled]
    with at("model"):
        families = tuple(family_of(key, draft.formulas) for key in keys if key)
    if families:
        model["family"] = families if len(families) == 2 else families[0]
    if len(draft.sampled) == 2:
        model["shared"] = tuple(draft.named("shared."))
    for name, text in draft.named("fixed.").items():
        if text.strip() and (known_as := parameter_name(draft, name)):
            with at(f"fixed.{name}"):
                model["fixed"][known_as] = number(text, f"the fixed {name}")
    with at("stress"):
        if draft.get("stress") == "load":
            model["known_stress"] = number(draft.get("load"), "the load")
        elif draft.get("stress") == "law":
            model["known_stress"] = law_of(draft.known_stress, draft.formulas)
    if draft.has_stress:
        with at("system.k"):
            k = count(draft.get("system.k"), "the number of components")
        with at("system.s"):
            s = count(draft.get("system.s"), "the number that must hold")
            if not 1 <= s <= k:
                raise DataError(f"The number that must hold has to be from 1 to the {k} components.")
        model["system"] = (s, k)
    return model


def _draws(draft: Draft, setting: str) -> int | None:
    text = draft.get(setting).replace(",", "").replace(" ", "")
    with at(setting):
        return check_draws(count(text, "the number of draws"), 2) if text else None


def methods_of(draft: Draft) -> dict[str, Any]:
    """The arguments of `Analysis` that choose its methods."""
    methods: dict[str, Any] = {"draws": _draws(draft, "draws")}
    with at("level"):
        percent = number(draft.get("level").strip().removesuffix("%"), "the confidence level")
        # 0.95 is far more likely to mean 95% than 0.95%, and must not pass as either.
        if not 1 <= percent < 100:
            raise DataError("Give the confidence level as a percentage below 100, such as 95.")
        methods["level"] = float(Decimal(repr(percent)) / 100)
    with at("seed"):
        methods["seed"] = count(draft.get("seed"), "the seed")
    names = ("estimator", "interval", "side") if draft.has_stress else ()
    methods |= {name: draft.get(name) for name in ("parameter_interval", *names)}
    if draft.has_stress and draft.get("target").strip():
        with at("target"):
            methods["target"] = number(draft.get("target"), "the target")
            if not 0 < methods["target"] < 1:
                raise DataError("The target must be between 0 and 1, such as 0.99.")
    return methods


def priors_of(draft: Draft) -> dict[str, Any]:
    """The priors that the user chose, for the parameters that are still free."""
    priors = {}
    for name, law in draft.priors.items():
        if law.kind and draft.is_free(name) and (known_as := parameter_name(draft, name)):
            with at("priors"), located(f"The prior of {name}"):
                priors[known_as] = prior_of(law)
    return priors


def bayes_of(draft: Draft) -> BayesSettings | None:
    """The Bayes settings, if any differs from its default."""
    priors = priors_of(draft)
    if not priors and not draft.named("bayes."):
        return None
    with at("bayes.c"):
        c = number(draft.get("bayes.c"), "the LINEX constant") if draft.get("bayes.loss") == "linex" else 1.0
    choices = {name: draft.get(f"bayes.{name}") for name in ("method", "loss", "kind")}
    with at("priors"):
        return BayesSettings(priors=priors, c=c, draws=_draws(draft, "bayes.draws"), **choices)


def analysis_of(draft: Draft) -> Analysis:
    """The analysis that a draft describes."""
    data = replace(dataset_of(draft), notes=(*draft.notes, *doubts_as_notes(draft)))
    with at("model"):
        settings = model_of(draft) | methods_of(draft)
        return Analysis(data, **settings, bayes=bayes_of(draft), title=draft.get("title").strip())
