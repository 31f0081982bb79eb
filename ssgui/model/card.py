"""The base of the cards of the model page."""

from PySide6.QtWidgets import QFrame

from ssgui.session import Session
from ssgui.widgets.fields import Choice, Option, TextField
from ssgui.widgets.layout import Item, column, label
from ssgui.widgets.notice import Notice


class SettingsCard(QFrame):
    """Fields that are bound to settings of the draft, with the mistakes in them shown below."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.setProperty("role", "card")
        self.texts: dict[str, TextField] = {}
        self.choices: dict[str, Choice] = {}
        self.problems = Notice()

    def text(
        self, setting: str, name: str, placeholder: str = "", about: str = "", width: int = 0
    ) -> TextField:
        """A field for a setting that is typed."""
        self.texts[setting] = TextField(name, placeholder, about=about, width=width)
        self.session.bind(self.texts[setting], setting)
        return self.texts[setting]

    def choice(self, setting: str, name: str, *options: Option | tuple[str, str]) -> Choice:
        """A list for a setting. With no ``options`` it offers the library's methods, as far as they apply."""
        choice = self.choices[setting] = Choice(name, options)

        def offer() -> None:
            titles, obstacles = (
                self.session.catalogue.methods,
                self.session.checked.obstacles.get(setting, {}),
            )
            methods = titles.get(setting, {}).items()
            choice.offer(Option(key, title, obstacle=obstacles.get(key) or "") for key, title in methods)

        if not options:
            self.session.watch(offer, results=True)
        self.session.bind(choice, setting)
        return choice

    def lay_out(self, title: str, *items: Item) -> None:
        """Put ``items`` under a title, and start to follow the session."""
        self.setLayout(column(label(title, "heading"), *items, self.problems, None, margin=12))
        self.session.watch(self._follow, results=True)

    def owns(self, place: str) -> bool:
        """Whether a problem at this place is to be shown here."""
        return place in self.texts or place in self.choices

    def refresh(self) -> None:
        """Show whatever is not bound."""

    def _follow(self) -> None:
        self.refresh()
        problems = self.session.checked.problems
        self.problems.say((text for place, text in problems.items() if self.owns(place)), "error")
