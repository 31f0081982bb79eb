"""The pages, in the order of the side bar. To add one, write a `ssgui.widgets.page.Page` and list it here."""

from typing import NamedTuple


class Entry(NamedTuple):
    """One page. Its key also names its icon."""

    title: str
    #: Its class, which is imported when the page is first shown.
    where: str
    #: It edits the analysis: Undo works on the document, and the answer is shown beside it.
    edits: bool = False


PAGES = {
    "start": Entry("Start", "ssgui.start.page:StartPage"),
    "data": Entry("Data", "ssgui.data.page:DataPage", edits=True),
    "model": Entry("Model", "ssgui.model.page:ModelPage", edits=True),
    "results": Entry("Results", "ssgui.results.page:ResultsPage"),
    "plots": Entry("Plots", "ssgui.plots.page:PlotsPage"),
    "calculator": Entry("Calculator", "ssgui.calculator.page:CalculatorPage"),
    "planning": Entry("Planning", "ssgui.planning.page:PlanningPage"),
    "study": Entry("Study", "ssgui.study.page:StudyPage"),
    "help": Entry("Help", "ssgui.help.page:HelpPage"),
}
