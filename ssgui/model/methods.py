"""How R and its limits are estimated."""

from ssgui.model.card import SettingsCard
from ssgui.session import Session
from ssgui.widgets.layout import form, label, row

_SIDES = (("two-sided", "Two-sided"), ("lower", "Lower bound only"), ("upper", "Upper bound"))


class MethodsCard(SettingsCard):
    """A method that does not apply is grey, and its tooltip says why."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        target = "A value that R should be shown to reach. The results then say whether it does."
        draws = "The number of simulated replicates, for the methods that simulate."
        self.lay_out(
            "Confidence",
            form(
                ("Level", row(self.text("level", "Confidence level in percent", width=7), label("%"), None)),
                ("Target for R", self.text("target", "Target for R", "none, or such as 0.99", target)),
                ("Method", self.choice("interval", "Interval method")),
                ("Interval", self.choice("side", "Side of the interval", *_SIDES)),
                ("Estimator", self.choice("estimator", "Estimator")),
                ("Parameters", self.choice("parameter_interval", "Method for the limits of the parameters")),
                ("Draws", self.text("draws", "Draws", "the method's own number", draws)),
                ("Seed", self.text("seed", "Seed", about="The same seed gives the same simulated limits.")),
            ),
        )
