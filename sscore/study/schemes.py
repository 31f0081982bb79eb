"""Schemes with the sample size left open, such as ``type2:n:60%``, and the designs that they become."""

import re
from collections.abc import Sequence

import numpy as np

from sscore.censoring import Design, Scheme, Separate, format_removals
from sscore.censoring.untested import Untested
from sscore.common.errors import DataError
from sscore.common.limits import MAX_SCHEME_ENTRIES
from sscore.reading.scheme_text import FORMS, parse_scheme, split_scheme

_SHARE = re.compile(r"(?:(first|last|even)\s*=\s*)?(\d+\.?\d*|\.\d+)\s*%")


def is_open(text: str) -> bool:
    """Whether a scheme needs a sample size."""
    settings = [one for part in text.split("/") for one in split_scheme(part)[1]]
    return any(one == "n" or _is_pattern(one) for one in settings)


def _is_pattern(setting: str) -> bool:
    share = _SHARE.fullmatch(setting)
    return bool(share and share[1])


def at_size(text: str, sizes: Sequence[int]) -> str:
    """Write out an open scheme for these numbers of strength and stress units.

    ``n`` becomes the size, and ``60%`` that share of it. Removals of ``first=40%``, ``last=40%`` or
    ``even=40%`` withdraw that share at the first failure, at the last, or evenly.
    """
    parts = text.split("/")
    if len(parts) == 1 and _is_joint(text):
        return _filled(text, sizes)
    if len(parts) > 2:
        return text
    filled = [_filled(part, [size]) for part, size in zip((parts[0], parts[-1]), sizes, strict=True)]
    return "/".join(dict.fromkeys(filled))


def _is_joint(text: str) -> bool:
    form = FORMS.get(split_scheme(text)[0])
    return form is not None and form.join is not None


def _filled(text: str, sizes: Sequence[int]) -> str:
    kind, settings = split_scheme(text)
    if not is_open(text):
        return ":".join([kind, *settings])
    units = list(sizes)
    for place, setting in enumerate(settings):
        share = _SHARE.fullmatch(setting)
        if setting == "n" and units:
            settings[place] = str(units.pop(0))
        elif share:
            _check_share(text, kind, place, setting)
            if float(share[2]) > 100:
                raise DataError(f"scheme {text!r}: {setting} is more than all the units.")
            count = int(sum(sizes) * float(share[2]) / 100 + 0.5)
            settings[place] = _removals(share[1], sum(sizes), count) if share[1] else str(max(count, 1))
    return ":".join([kind, *settings])


def _check_share(text: str, kind: str, place: int, setting: str) -> None:
    """A share of the units makes no sense as a time limit, and must not quietly become one."""
    names = FORMS[kind].settings if kind in FORMS else ()
    allowed = ("removals",) if _is_pattern(setting) else ("failures", "r")
    if place < len(names) and names[place] not in allowed:
        meaning = "removals" if _is_pattern(setting) else "a number of failures"
        raise DataError(
            f"scheme {text!r}: {setting} stands for {meaning}, so it cannot be the {names[place]}."
        )


def _removals(pattern: str, units: int, withdrawn: int) -> str:
    failures = max(units - withdrawn, 1)
    if failures > MAX_SCHEME_ENTRIES:
        raise DataError(f"the scheme is past the limit of {MAX_SCHEME_ENTRIES:,} entries.")
    if pattern == "even":
        removals = np.diff((units - failures) * np.arange(failures + 1) // failures)
    else:
        removals = np.zeros(failures, dtype=int)
        removals[0 if pattern == "first" else -1] = units - failures
    return format_removals(removals.tolist())


def design_of(text: str, *, known_stress: bool) -> Design:
    """The design that a scheme, a ``strength/stress`` pair of them, or a joint test describes."""
    parts = [parse_scheme(part) for part in text.split("/")]
    if max(part.width for part in parts) > MAX_SCHEME_ENTRIES + 1:
        raise DataError(f"scheme {text!r} is past the limit of {MAX_SCHEME_ENTRIES:,} entries.")
    schemes = [part for part in parts if isinstance(part, Scheme)]
    if known_stress:
        if len(parts) != 1 or not schemes:
            raise DataError(f"scheme {text!r}: the stress is known, so give one scheme, for the strength.")
        return Separate((schemes[0], Untested()))
    if len(parts) == 1 and isinstance(parts[0], Design):
        return parts[0]
    if len(parts) > 2 or len(schemes) < len(parts):
        raise DataError(f"scheme {text!r}: give one scheme, two as STRENGTH/STRESS, or one joint test.")
    return Separate((schemes[0], schemes[-1]))


def units_of(design: Design) -> tuple[int, int]:
    """The numbers of strength and of stress units on test."""
    if isinstance(design, Separate):
        return design.schemes[0].n, design.schemes[1].n
    return vars(design)["n_strength"], vars(design)["n_stress"]
