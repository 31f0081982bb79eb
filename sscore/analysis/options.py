"""How an option is declared. `description` has the declarations, and every front end is built from them."""

from collections.abc import Iterable, Mapping
from dataclasses import field, fields
from typing import Any, Literal, NamedTuple

from sscore.analysis.kinds import Kind

#: It decides the commands that take an option, the panel of their help, the card of the window and the
#: section of the project file.
Group = Literal["model", "methods", "bayes", "report"]


class Flag(NamedTuple):
    """An option on the command line. Its ``name`` is by default the option's own."""

    metavar: str
    help: str
    name: str = ""


class Editor(NamedTuple):
    """An option in the window: a list for a choice or a switch, and otherwise a line of text."""

    label: str
    #: What a screen reader and Undo call it, if not the label.
    name: str = ""
    placeholder: str = ""
    tooltip: str = ""
    #: What a refusal calls it, if not as the library does.
    noun: str = ""
    #: It is in sight and in force only while this setting has this text.
    when: tuple[str, str] | None = None
    #: It is passed over while there is no stress, although the library would not refuse it.
    only_for_r: bool = False


class Option(NamedTuple):
    """One setting of an analysis. If its default is None, then None is a valid value."""

    group: Group
    default: Any
    kind: Kind
    flag: Flag
    #: None if the window has controls of its own for it.
    editor: Editor | None = None
    #: Which of "model" and "compare" take it as a keyword, in a run and in the exported script alike.
    keyword_of: tuple[str, ...] = ()
    #: If only its default has a meaning without a stress: what to call any other value.
    needs_stress: str = ""

    def check(self, value: Any) -> Any:
        """Return the value in the one form in which it is kept, or say what is wrong with it."""
        return None if value is None and self.default is None else self.kind.check(value)

    def format(self, value: Any) -> str:
        """The value as it would be typed in the window."""
        return "" if value is None else self.kind.format(value)


def option(group: Group, default: Any, *declaration: Any, **more: Any) -> Any:
    """A field of a `Settings` dataclass. The arguments are those of `Option`."""
    how = {"default_factory": default.copy} if isinstance(default, dict) else {"default": default}
    return field(**how, metadata={"option": Option(group, default, *declaration, **more)})


def options_of(settings: Any) -> dict[str, Option]:
    """The options of a `Settings` class or instance, by name."""
    return {each.name: each.metadata["option"] for each in fields(settings) if each.metadata}


def changed(settings: "Settings") -> dict[str, Option]:
    """The options that are not at their defaults."""
    return {
        name: each for name, each in options_of(settings).items() if getattr(settings, name) != each.default
    }


def keywords(settings: "Settings", call: str) -> dict[str, Any]:
    """The keywords that ``call`` takes from the settings. See `Option.keyword_of`."""
    return {
        name: getattr(settings, name) for name, each in changed(settings).items() if call in each.keyword_of
    }


def ordered(options: Mapping[str, Option], first: Iterable[str]) -> dict[str, Option]:
    """The options with these in front, and the others as they were declared."""
    return {name: options[name] for name in (*first, *options) if name in options}


class Settings:
    """Base of the frozen dataclasses whose fields are options."""

    def __post_init__(self) -> None:
        vars(self).update({name: each.check(getattr(self, name)) for name, each in options_of(self).items()})

    def __setstate__(self, state: dict[str, Any]) -> None:
        # An old pickle lacks the options that were added since, and so does whatever it has cached.
        vars(self).update(
            {name: each.check(each.default) for name, each in options_of(self).items() if name not in state}
        )
        vars(self).update({name: value for name, value in state.items() if not name.startswith("_")})
