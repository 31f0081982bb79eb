"""A whole analysis as typed. Drafts are never changed in place, so that undo can share their parts."""

import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, is_dataclass, replace
from types import UnionType
from typing import Any, Self, get_args, get_origin, get_type_hints

from sscore.analysis.description import OPTIONS
from sscore.censoring import SCHEMES
from sscore.common.errors import DataError
from sscore.common.findings import Finding
from sscore.common.formats import Format
from sscore.reading.names import ROLES
from sscore.reading.notes import CORRECTED, as_notes, caution, with_new_sample
from ssgui.document.laws import LAWS
from ssgui.document.schemes import SchemeDraft
from ssgui.document.sheet import RARE, SIDES, Sheet

#: The key of a family from a formula is this and its name.
OWN = "own:"
#: A law of two parameters may be given by these.
MOMENTS = ("mean", "sd")

#: The options of an analysis that are one setting each, under their own keys.
PLAIN_OPTIONS = {key: option for key, option in OPTIONS.items() if option.editor}
#: The text of each setting at first. The "stress" is a "sample", a "load" or a "law".
DEFAULTS = {key: option.format(option.default) for key, option in PLAIN_OPTIONS.items()}
DEFAULTS |= {"unit": "", "stress": "sample", "load": "", "system.s": "1", "system.k": "1", "bayes.wanted": ""}
# The "target" is typed as a reliability or, if "target.as" says so, as a "risk" or in "ppm".
DEFAULTS |= {"paired": "", "tau": "", "question": "", "target.as": ""}
# The others start empty: "family.ROLE" (for auto), "candidate.FAMILY", "shared.NAME" and "fixed.ROLE.NAME".
# So do the service conditions: "at.COVARIATE", "formula.ROLE", and the sizes "specimen.ROLE" and "part.ROLE".
_PREFIXES = ("family.", "candidate.", "shared.", "fixed.", "at.", "formula.", "specimen.", "part.")

#: The settings that only head the report, and bear on no number.
HEADINGS = ("title", "part", "author")

_DAMAGED = "The saved entries are damaged, or are from a newer release."


def split_parameter(name: str) -> tuple[str, str]:
    """The role in a parameter's name, if any, and the rest. A slope's name may have dots of its own."""
    role, dot, bare = name.partition(".")
    return (role, bare) if dot and role in ROLES else ("", name)


def _note_correction(stored: dict[str, Any]) -> dict[str, Any]:
    """From version 1, in which an open family was the one with the lowest AICc."""
    if stored.get("settings", {}).get("family.strength") or not stored.get("strength", {}).get("value"):
        return stored
    return stored | {"notes": stored.get("notes", []) + [CORRECTED.text]}  # noqa: RUF005  (it must be a list)


#: Of a project's entry "editor", and of the draft in a recovery file.
FORMAT = Format("version", newer=_DAMAGED, damaged=_DAMAGED, migrations=[_note_correction])


@dataclass(frozen=True)
class LawDraft:
    """A distribution or a prior as typed: the key of its kind, and the text of each parameter."""

    kind: str = ""
    params: Mapping[str, str] = field(default_factory=dict)

    def names(self, parameters: tuple[str, ...]) -> tuple[str, ...]:
        """What is typed: the ``parameters`` of its kind, or `MOMENTS` in their place."""
        return MOMENTS if len(parameters) == 2 and set(self.params) == set(MOMENTS) else parameters


@dataclass(frozen=True)
class Formula:
    """A family of the user's own: F(x), the two ends of each parameter's range, and those of x."""

    name: str = ""
    text: str = ""
    ranges: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    support: tuple[str, ...] = ("0", "inf")
    #: For a project made in Python, the SciPy distribution that stands in place of a formula.
    scipy: str = ""

    @property
    def key(self) -> str:
        """Its key among the families."""
        return OWN + self.name


@dataclass(frozen=True)
class Draft:
    """All that the analysis screens edit."""

    strength: Sheet = field(default_factory=Sheet)
    stress: Sheet = field(default_factory=Sheet)
    #: The scheme of a test of both samples, which overrides their own.
    joint: SchemeDraft | None = None
    known_stress: LawDraft = field(default_factory=lambda: LawDraft("normal"))
    formulas: tuple[Formula, ...] = ()
    priors: Mapping[str, LawDraft] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    #: What the reader assumed about the data, and how they were censored here.
    notes: tuple[str, ...] = ()
    #: The fields of the Planning page, once it has been used. See `ssgui.planning.draft`.
    plan: Mapping[str, str] = field(default_factory=dict)

    def get(self, name: str) -> str:
        """The text of a setting."""
        return self.settings.get(name, DEFAULTS.get(name, ""))

    @property
    def texts(self) -> dict[str, str]:
        """The text of every setting."""
        return {**DEFAULTS, **self.settings}

    def offers(self, key: str) -> bool:
        """Whether the other settings leave this option in sight and in force."""
        editor = OPTIONS[key].editor
        return editor is None or editor.when is None or self.get(editor.when[0]) == editor.when[1]

    def setting(self, changes: Mapping[str, str]) -> Self:
        """The draft with these settings changed."""
        merged = {**self.settings, **changes}
        return replace(
            self, settings={key: text for key, text in merged.items() if text != DEFAULTS.get(key, "")}
        )

    def named(self, prefix: str) -> dict[str, str]:
        """The settings whose names begin with ``prefix``, by the rest of their names."""
        return {
            key.removeprefix(prefix): text for key, text in self.settings.items() if key.startswith(prefix)
        }

    def sheet(self, role: str) -> Sheet:
        """The sheet of the strength or of the stress."""
        return self.strength if role == "strength" else self.stress

    def with_sheet(self, role: str, sheet: Sheet) -> Self:
        """The draft with one sheet replaced."""
        return replace(self, strength=sheet) if role == "strength" else replace(self, stress=sheet)

    @property
    def paired(self) -> bool:
        """Whether each row of the strength and the same row of the stress are one unit."""
        return bool(self.get("paired")) and self.get("stress") == "sample"

    def with_pairing(self, paired: bool) -> Self:
        """The draft with its rows as pairs or not. Pairs show their own tau, so an assumed one goes."""
        return (
            self
            if paired == bool(self.get("paired"))
            else self.setting({"paired": "yes" * paired, "tau": ""})
        )

    def rearranged(self, role: str, move: Callable[[Sheet], Sheet]) -> Self:
        """The draft with a sample's rows moved. Partners move too, even while a known stress hides them."""
        draft = self
        for each in ROLES if self.get("paired") else [role]:
            draft = draft.with_sheet(each, move(self.sheet(each)))
        return draft

    def sorted_by(self, role: str) -> Self:
        """The draft with a sample's rows in rising order of value."""
        order = self.sheet(role).failure_order()
        if self.get("paired"):
            order = list(
                dict.fromkeys((*order, *self.strength.failure_order(), *self.stress.failure_order()))
            )
        return self.rearranged(role, lambda sheet: sheet.only(order))

    def scheme(self, role: str) -> SchemeDraft:
        """The scheme that governs a sample."""
        return self.joint or self.sheet(role).scheme

    def under(self, role: str, scheme: SchemeDraft) -> Self:
        """The draft with a sample's scheme changed. Taking or leaving a joint scheme changes both."""
        if scheme.rule.joint:
            sheets = [
                one.under(replace(one.scheme, kind=scheme.kind)) for one in (self.strength, self.stress)
            ]
            return replace(self, strength=sheets[0], stress=sheets[1], joint=scheme)
        if self.joint is None:
            return self.with_sheet(role, self.sheet(role).under(scheme))
        draft = replace(self, joint=None)
        for each in ROLES:
            own = replace(self.sheet(each).scheme, kind=scheme.kind)
            own = own.setting(n=self.joint.get(f"n_{each}") or own.get("n"))
            draft = draft.with_sheet(each, self.sheet(each).under(own))
        return draft

    def with_data(self, data: Self, role: str = "strength") -> Self:
        """The draft with the samples of ``data`` in place of its own. A single one goes to ``role``."""
        unit, own_unit = data.get("unit"), self.get("unit")
        notes = data.notes
        if len(data.sampled) == 2:
            draft = replace(self, strength=data.strength, stress=data.stress, joint=data.joint)
        else:
            draft = self.under(role, SchemeDraft("type2")) if self.joint else self
            draft = draft.with_sheet(role, data.strength)
            other = self.stress if role == "strength" else self.strength
            notes = with_new_sample(self.notes if other.has_data else (), notes, role)
            if len(draft.stress if role == "strength" else draft.strength) or self.get("stress") != "sample":
                notes += self._mixed_units(data, f"the {role}", role)
        for each in ROLES:
            draft = draft.with_sheet(each, draft.sheet(each).with_laws(self.sheet(each).laws))
        # New rows are no partners of the old ones.
        draft = draft.with_pairing(data.paired)
        sampled = {"stress": "sample"} if role == "stress" or len(data.sampled) == 2 else {}
        return replace(draft, notes=notes).setting({"unit": unit or own_unit, **sampled})

    def with_paste(self, data: Self, role: str, top: int) -> Self:
        """As `with_data`; but rows go in from row ``top``, under the schemes that are set already.

        Only censored data at the very top bring their own scheme, and so replace the sample; and
        not if its rows have covariates or partners.
        """
        sheets = [data.sheet(each) for each in data.sampled]
        draft = self.with_data(data, role)
        tied = self.paired or any(
            self.sheet(each).covariates for each in (ROLES if len(sheets) == 2 else [role])
        )
        censored = any(one.scheme.kind != "complete" or one.truncation for one in sheets)
        if data.joint or (censored and not top and not tied):
            return draft
        draft = replace(draft, strength=self.strength, stress=self.stress, joint=self.joint)
        draft = draft.setting({key: self.get(key) for key in ("paired", "tau")})
        if top:
            notes = (*self.notes, *data.notes, *self._mixed_units(data, f"the paste at row {top + 1}"))
            draft = replace(draft, notes=tuple(dict.fromkeys(notes)))
        for each, pasted in zip(ROLES if len(sheets) == 2 else [role], sheets, strict=True):
            own = self.sheet(each)
            # Two whole columns at the top are new data, under which no old rows should linger.
            if len(sheets) == 2 and not top:
                emptied = dict.fromkeys(own.covariates, ())
                own = Sheet(
                    own.label, scheme=own.scheme, truncation=own.truncation, covariates=emptied, laws=own.laws
                )
            block = {"value": pasted.value, "count": pasted.count}
            block |= {name: texts for name in ("removed", *RARE) if any(texts := getattr(pasted, name))}
            # The reader may have moved or dropped rows, so the covariates that stood here are not theirs.
            block |= dict.fromkeys(own.covariate_columns, ("",) * len(pasted))
            block |= {column: pasted.texts(column) for column in pasted.covariate_columns}
            draft = draft.with_sheet(
                each, replace(own.with_paste(top, block), label=pasted.label or own.label)
            )
        return draft

    def _mixed_units(self, data: Self, what: str, role: str = "") -> tuple[str, ...]:
        unit, own = data.get("unit"), self.get("unit")
        text = f"{what} was marked {unit!r}, and the rest {own!r}. They must be in one unit."
        return (caution("mixed-units", text, role),) if unit and own and unit != own else ()

    def with_stress(self, kind: str) -> Self:
        """The draft with a stress that is a "sample", a "load" or a "law". The stress's cells are kept."""
        separate = self.under("strength", SchemeDraft("type2")) if self.joint and kind != "sample" else self
        return separate.setting({"stress": kind})

    @property
    def question(self) -> str:
        """The question that was asked; or else, as in the library, the one that the data suggest."""
        return self.get("question") or ("supplier" if self.strength.group else "hold")

    def asking(self, question: str) -> Self:
        """The draft under another question. A stress that is still blank becomes the usual kind for it."""
        draft = self.setting({"question": question})
        if self.stress_is_entered:
            return draft
        return draft.with_stress("load" if question in ("proof", "supplier") else "sample")

    @property
    def awaits_load(self) -> bool:
        """Whether the stress is a fixed load that has not been typed yet."""
        return self.get("stress") == "load" and not self.get("load").strip()

    @property
    def stress_is_entered(self) -> bool:
        """Whether there is a stress, other than a load that is still blank."""
        return self.has_stress and not self.awaits_load

    @property
    def has_data(self) -> bool:
        """Whether either sheet holds a value."""
        return self.strength.has_data or self.stress.has_data

    @property
    def sampled(self) -> tuple[str, ...]:
        """The roles of the samples that take part."""
        return ROLES if self.get("stress") == "sample" and (len(self.stress) or self.joint) else ROLES[:1]

    @property
    def has_stress(self) -> bool:
        """Whether there is a stress, sampled or known, and so an R."""
        return len(self.sampled) == 2 or self.get("stress") != "sample"

    @property
    def is_only_plan(self) -> bool:
        """Whether a test is planned, and there are no data yet."""
        return bool(self.plan) and not self.has_data

    def is_free(self, name: str) -> bool:
        """Whether the model estimates a parameter, named as "strength.shape" or, if shared, as "shape"."""
        if name == "tau" and self.paired:
            return not self.get("tau").strip()
        role, bare = split_parameter(name)
        shared = len(self.sampled) == 2 and bool(self.get(f"shared.{bare}"))
        if self.get(f"fixed.{role or 'strength'}.{bare}").strip():
            return False
        return role in self.sampled and not shared if role else shared or self.family_is_open

    @property
    def families(self) -> dict[str, str]:
        """The key of each role's family; empty where it is left to the data."""
        return {role: self.get(f"family.{role}") for role in ROLES}

    @property
    def family_is_open(self) -> bool:
        """Whether the data choose the family of a sample that takes part."""
        return not all(self.families[role] for role in self.sampled)

    @property
    def candidates(self) -> list[str]:
        """The keys of the families that an open one may be; none for the standard ones."""
        return list(self.named("candidate."))

    def with_candidates(self, keys: Collection[str]) -> Self:
        """The draft with these candidates, in this order."""
        cleared = self.setting({f"candidate.{key}": "" for key in self.candidates})
        return cleared.setting({f"candidate.{key}": "yes" for key in keys})

    def formulas_among(self, keys: Collection[str]) -> tuple[Formula, ...]:
        """The user's own families that have one of these keys."""
        return tuple(one for one in self.formulas if one.key in keys)

    def with_families(self, strength: str, stress: str, *, shared: tuple[str, ...] = ()) -> Self:
        """The draft under other families. What was said of the parameters of the old ones is dropped."""
        families = {"strength": strength, "stress": stress}
        changed = [role for role in ROLES if families[role] != self.get(f"family.{role}")]
        stale = ("shared.", *(f"fixed.{role}." for role in changed), *(["fixed."] * (len(changed) == 2)))
        changes = {key: "" for key in self.settings if key.startswith(stale)}
        changes |= {f"family.{role}": name for role, name in families.items()}
        changes |= {f"shared.{name}": "yes" for name in shared}
        kept = tuple(f"{role}." for role in ROLES if role not in changed)
        priors = {name: law for name, law in self.priors.items() if name.startswith(kept)}
        return replace(self.setting(changes), priors=priors)

    def swapped(self) -> Self:
        """The draft with the samples in each other's place, each with its family, ties and priors."""
        other = {"strength": "stress", "stress": "strength"}
        other |= {f"n_{role}": f"n_{name}" for role, name in other.items()}

        def swap_key(key: str) -> str:
            if key == "stress" or key.startswith(("at.", "shared.")):
                return key
            # Only the first such word is a role: a covariate may be called "stress" too.
            parts = key.split(".")
            for place in [at for at, part in enumerate(parts) if part in other][:1]:
                parts[place] = other[parts[place]]
            return ".".join(parts)

        def swap(named: Mapping[str, Any]) -> dict[str, Any]:
            return {swap_key(key): value for key, value in named.items()}

        def follow(note: Finding) -> Finding:
            if note.subject not in ROLES:
                return note
            role = other[note.subject]
            if note.code not in ("units-dropped", "mixed-units"):
                return note.reworded(note, role)
            return note.reworded(note.replace(f"the {note.subject}", f"the {role}", 1), role)

        return replace(
            self,
            strength=self.stress,
            stress=self.strength,
            joint=self.joint and SchemeDraft(self.joint.kind, swap(self.joint.settings)),
            priors=swap(self.priors),
            notes=tuple(map(follow, as_notes(self.notes))),
            settings=swap(self.settings),
        )


def to_json(value: Any) -> str:
    """A draft, or something that holds one, as JSON."""

    def entries(part: Any) -> dict[str, Any]:
        if isinstance(part, Sheet):
            # The first release refuses these entries, as it must if they hold anything.
            later = (*RARE, "truncation", "covariates", "laws")
            return {key: one for key, one in vars(part).items() if one or key not in later}
        # The first release refuses a draft that names its version, and would misread only an open family.
        is_versioned = isinstance(part, Draft) and (FORMAT.latest > 2 or "" in part.families.values())
        held = {key: one for key, one in vars(part).items() if one or key != "plan"}
        return held | ({FORMAT.key: FORMAT.latest} if is_versioned else {})

    return json.dumps(value, default=entries)


def draft_from(stored: Any) -> Draft:
    """The draft that was read from JSON, with defaults for what it lacks. Raises `DataError` if damaged."""
    if not isinstance(stored, dict):
        raise DataError(_DAMAGED)
    draft = _decode(Draft, {key: value for key, value in FORMAT.upgrade(stored).items() if key != FORMAT.key})
    sheets = (draft.strength, draft.stress)
    schemes = [sheet.scheme for sheet in sheets] + ([draft.joint] if draft.joint else [])
    if (
        any("" in sheet.covariates for sheet in sheets)
        or any(
            len(sheet.texts(name)) not in (len(sheet), 0 if name in RARE else -1)
            for sheet in sheets
            for name in sheet.stored_columns
        )
        or any(
            name not in one.covariates or law not in LAWS for one in sheets for name, law in one.laws.items()
        )
        or any(side not in SIDES for sheet in sheets for side in sheet.truncation)
        or any(scheme.kind not in SCHEMES for scheme in schemes)
        or any(key not in DEFAULTS and not key.startswith(_PREFIXES) for key in draft.settings)
        or any(len(ends) != 2 for one in draft.formulas for ends in (one.support, *one.ranges.values()))
    ):
        raise DataError(_DAMAGED)
    return draft


def _decode(kind: Any, value: Any) -> Any:
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is UnionType:
        return None if value is None else _decode(arguments[0], value)
    if origin is tuple and isinstance(value, list):
        all_text = arguments[0] is str and set(map(type, value)) <= {str}
        return tuple(value if all_text else (_decode(arguments[0], one) for one in value))
    if origin is Mapping and isinstance(value, dict):
        return {key: _decode(arguments[1], one) for key, one in value.items()}
    if kind is str and isinstance(value, str):
        return value
    if is_dataclass(kind) and isinstance(kind, type) and isinstance(value, dict):
        hints = get_type_hints(kind)
        if set(value) <= set(hints):
            return kind(**{name: _decode(hints[name], one) for name, one in value.items()})
    raise DataError(_DAMAGED)
