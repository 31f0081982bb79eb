"""Censoring schemes as text: ``type2:30``, ``type1:30:500``, ``progressive:2,0*9,3``.

Data files and study files use the same text. To add a scheme, add a line to `FORMS`.
"""

import inspect
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sscore.censoring import (
    Adaptive,
    Complete,
    Design,
    FirstFailure,
    Hybrid1,
    Hybrid2,
    JointProgressive,
    JointSample,
    JointType2,
    Progressive,
    ProgressiveHybrid,
    RightCensored,
    Scheme,
    Type1,
    Type2,
    format_removals,
)
from sscore.censoring.checks import as_counts
from sscore.common.errors import DataError, NotApplicableError
from sscore.numerics import Array
from sscore.reading.cells import parse_cell
from sscore.reading.messages import listed, quoted, within
from sscore.reading.names import key


class Form(NamedTuple):
    """How one kind of scheme is written."""

    #: Builds the scheme, which keeps each setting under the name of its argument.
    build: Callable[..., Scheme | Design]
    #: The settings in order. Each is a number, except one named "removals".
    settings: tuple[str, ...]
    #: The last setting is the number of failures, so it may be left out beside data.
    counts_failures: bool = False
    #: For a test of both samples: builds its sample from the design, the failures and which are strengths
    #: and (where the design leaves that to chance) the strength units withdrawn at each.
    join: Callable[..., JointSample] | None = None


def _join_type2(
    design: JointType2, values: Array, is_strength: Array, strength_removals: Array | None = None
) -> JointSample:
    if design.r != len(values):
        raise DataError(f"the scheme does not add up: it has {design.r} failures, the data {len(values)}.")
    return JointSample.type2(values, is_strength, design.n_strength, design.n_stress)


def _join_progressive(
    design: JointProgressive, values: Array, is_strength: Array, strength_removals: Array | None = None
) -> JointSample:
    if len(design.removals) != len(values):
        raise DataError(
            f"the scheme does not add up: it has {len(design.removals)} failures, the data {len(values)}."
        )
    if strength_removals is not None and len(strength_removals) == len(values):
        shares = as_counts(strength_removals, "removal")
        if is_strength.sum() + shares.sum() == design.n_strength and (shares <= design.removals).all():
            return JointSample.progressive(values, is_strength, shares, np.subtract(design.removals, shares))
    raise DataError(
        f"the data must show where each sample's units were withdrawn, to account for {design.n_strength} "
        f"strength and {design.n_stress} stress units under {design.describe()}."
    )


FORMS = {
    "complete": Form(Complete, ("n",), counts_failures=True),
    "type2": Form(Type2, ("n", "failures"), counts_failures=True),
    "type1": Form(Type1, ("n", "limit")),
    "progressive": Form(Progressive, ("removals",)),
    "joint": Form(JointType2, ("n_strength", "n_stress", "failures"), counts_failures=True, join=_join_type2),
    "hybrid1": Form(Hybrid1, ("n", "r", "limit")),
    "hybrid2": Form(Hybrid2, ("n", "r", "limit")),
    "progressive_hybrid": Form(ProgressiveHybrid, ("removals", "limit")),
    "adaptive": Form(Adaptive, ("removals", "limit")),
    "first_failure": Form(FirstFailure, ("removals", "group_size")),
    "joint_progressive": Form(
        JointProgressive, ("n_strength", "n_stress", "removals"), join=_join_progressive
    ),
}
#: Any right censoring has no settings: only rows of data can describe it.
RIGHT = "right"
_OTHER_NAMES = {"typei": "type1", "typeii": "type2", "rightcensored": RIGHT, "jointtype2": "joint"}


def split_scheme(text: str) -> tuple[str, list[str]]:
    """Return the kind of scheme that a text names, and its settings."""
    name, *settings = (part.strip() for part in text.split(":"))
    kinds = {key(kind).replace(" ", ""): kind for kind in (*FORMS, RIGHT)} | _OTHER_NAMES
    kind = kinds.get(key(name).replace(" ", ""))
    if kind is None:
        raise DataError(
            f"there is no scheme named {quoted(name)}. The schemes are {listed([*FORMS, RIGHT])}."
        )
    return kind, settings


def usage(kind: str, *, beside_data: bool = False) -> str:
    """Show how a kind of scheme is written, such as ``type1:N:LIMIT``."""
    form = FORMS[kind]
    settings = form.settings[:-1] if beside_data and form.counts_failures else form.settings
    return ":".join([kind, *map(str.upper, settings)])


def parse_scheme(text: str, *, failures: int | None = None) -> Scheme | Design:
    """Return the scheme of one sample, or the design of a joint test, that a text describes.

    Parameters
    ----------
    text : str
        A kind and its settings, separated by colons, such as ``"type2:30:20"``.
    failures : int, optional
        The number of failures in the data, for a text that leaves it out (``"type2:30"``).
    """
    kind, settings = split_scheme(text)
    with within(f"scheme {quoted(text)}"):
        if kind == RIGHT:
            raise DataError("it takes no settings; the rows of the data say where units were withdrawn.")
        form = FORMS[kind]
        if form.counts_failures and failures is not None and len(settings) == len(form.settings) - 1:
            settings.append(str(failures))
        if len(settings) != len(form.settings):
            raise DataError(f"write it as {usage(kind, beside_data=failures is not None)}.")
        return form.build(*map(_setting, form.settings, settings))


def format_scheme(scheme: Scheme | Design) -> str:
    """Return the text from which `parse_scheme` builds this scheme again, or "right"."""
    if isinstance(scheme, RightCensored):
        return RIGHT
    for kind, form in FORMS.items():
        if form.build is type(scheme):
            names = list(inspect.signature(form.build).parameters)[: len(form.settings)]
            return ":".join([kind, *(_setting_text(getattr(scheme, name)) for name in names)])
    raise NotApplicableError(
        f"{type(scheme).__name__} has no text form. For one sample of a joint test, give the whole test."
    )


def _setting_text(value: tuple[int, ...] | float) -> str:
    return format_removals(value) if isinstance(value, tuple) else repr(value).removesuffix(".0")


def _setting(name: str, text: str) -> str | float:
    if name == "removals":
        return text
    with within(name):
        if "," in text:
            raise DataError(f"write {quoted(text)} without a comma; the decimal mark in a scheme is a point.")
        value, censored = parse_cell(text, ".")
        if censored:
            raise DataError(f"{quoted(text)} is not a number.")
    return int(value) if value.is_integer() else value
