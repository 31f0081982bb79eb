"""Changing a sample's scheme, without losing its survivors in silence."""

from dataclasses import replace

from sscore.reading.messages import doubt
from ssgui.document.draft import ROLES, Draft
from ssgui.document.numbers import whole
from ssgui.document.schemes import SchemeDraft

_ADVICE = "Enter any survivors, or change the scheme back; then remove this note."


def units_on_test(draft: Draft, role: str) -> int:
    """The units that a sample's scheme, as typed, accounts for; 0 if it does not say yet."""
    scheme, sheet = draft.scheme(role), draft.sheet(role)
    if scheme.rule.lists_units:
        withdrawn = (*sheet.removed, *(draft.stress if role == "strength" else draft.strength).other)
        return sheet.units + sum(whole(text) or 0 for text in withdrawn if text)
    if scheme.rule.joint:
        return whole(scheme.get(f"n_{role}")) or 0
    if "removals" not in scheme.rule.setting_names:
        return scheme.units() or 0
    removals = scheme.removals() or []
    group = whole(scheme.get("group_size")) if "group_size" in scheme.rule.setting_names else 1
    return (len(removals) + sum(removals)) * (group or 1)


def with_scheme(draft: Draft, role: str, scheme: SchemeDraft) -> Draft:
    """As `Draft.under`, with the notes brought up to date."""
    changed = draft.under(role, scheme)
    if scheme.kind == draft.scheme(role).kind:
        return changed
    # What the reader said of the old scheme would now mislead a report's reader.
    notes = [note for note in draft.notes if "scheme setting" not in note]
    for each in ROLES if draft.joint or changed.joint else [role]:
        before, after = units_on_test(draft, each), units_on_test(changed, each)
        opening = doubt(f"the {each} had ")
        if not scheme.rule.lists_units:
            notes = [note for note in notes if not note.startswith(opening)]
        elif 0 < after < before:
            counts = f"{before:,} units on test until its scheme was changed, which left {after:,}."
            notes.append(f"{opening}{counts} {_ADVICE}")
    return replace(changed, notes=tuple(dict.fromkeys(notes)))
