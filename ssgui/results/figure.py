"""A plot of the current answer."""

from ssgui.session import Session
from ssgui.widgets.plot import PlotView


def show_figure(view: PlotView, session: Session, name: str = "", *, small: bool = False) -> None:
    """Draw one of `Session.figures`, by default the first; fade it while the answer is stale."""
    figures = session.figures
    if session.result is None:
        view.clear()
    elif not session.current:
        view.fade()
    elif (name := name or next(iter(figures))) not in figures:
        view.clear()
    else:
        job = "ssgui.jobs.results:draw_small" if small else "ssgui.jobs.results:draw"
        title, part = figures[name]
        view.heading.setText("Strength and stress" if name == "overlap" else title)
        view.surface.setAccessibleName(title)
        view.draw(job, *session.packed(part), name)
