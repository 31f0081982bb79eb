"""What a scheme declares. Its text form, the reader, studies and the window's editors follow from that."""

from typing import Any, ClassVar

from sscore.censoring.settings import Setting


class Rule:
    """An immutable rule of censoring, of one sample (`Scheme`) or of both (`JointDesign`).

    Each class attribute that is a `Setting` is an argument of the constructor and a part of the text
    ``kind:first:second``, in the order of declaration. An instance holds the checked value there.
    """

    #: The name in files and on the command line, and other spellings of it.
    kind: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    #: Its name in the window, and a sentence on the test.
    title: ClassVar[str]
    about: ClassVar[str]
    #: Its name in a summary, with settings in braces.
    template: ClassVar[str]
    #: A text for the command line's help to show, if any.
    example: ClassVar[str] = ""
    #: It is one test of both samples.
    joint: ClassVar[bool] = False
    #: The test may end because a planned failure has come.
    may_stop_at_failure: ClassVar[bool] = True
    #: Some units could not have been seen at all, so those on test are not like the whole population.
    truncates: bool = False
    #: Some units may not be seen to fail.
    censors: ClassVar[bool] = True
    #: The last setting is the number of failures, so it may be left out beside data.
    counts_failures: ClassVar[bool] = False
    #: The test may see fewer or more failures than its removals plan for.
    failures_vary: ClassVar[bool] = False
    #: What its removals count.
    counted: ClassVar[str] = "units"
    #: What a row of data holds besides its value: "censored", "count", how many of those "failed",
    #: the units "removed" there, and those of the "other" sample.
    columns: ClassVar[tuple[str, ...]] = ()
    #: The rows account for every unit, so no setting is needed beside them.
    lists_units: ClassVar[bool] = False

    #: The settings, by the attribute that holds each, and their names.
    settings: ClassVar[dict[str, Setting]] = {}
    setting_names: ClassVar[tuple[str, ...]]
    #: It defines ``from_rows``, so its bare name is enough beside rows that show the withdrawals.
    inferable: ClassVar[bool]

    def __init_subclass__(cls) -> None:
        own = {attribute: value for attribute, value in vars(cls).items() if isinstance(value, Setting)}
        cls.settings = cls.settings | own
        cls.setting_names = tuple(setting.name for setting in cls.settings.values())
        cls.inferable = "from_rows" in vars(cls)

    def __init__(self, *values: Any) -> None:
        for (attribute, setting), value in zip(self.settings.items(), values, strict=True):
            setattr(self, attribute, setting.check(value))
        self.derive()

    def derive(self) -> None:
        """Check the settings against each other, and set what follows from them, such as ``n``."""

    @property
    def values(self) -> dict[str, Any]:
        """The value of each setting, by its attribute."""
        return {attribute: getattr(self, attribute) for attribute in self.settings}

    def describe(self) -> str:
        """Name the scheme and its settings for a reader."""
        texts = {key: self.settings[key].abridge(value) for key, value in self.values.items()}
        return self.template.format_map(vars(self) | texts)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in vars(self):
            raise AttributeError(f"The {name} of a scheme cannot be changed.")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.values == self.values

    def __hash__(self) -> int:
        return hash(tuple(self.values.values()))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(f'{key}={value!r}' for key, value in self.values.items())})"
