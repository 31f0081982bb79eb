"""The time that a study has left."""

from sscore.common.pace import Pace


class Clock(Pace):
    """The pace of a study, in words."""

    def status(self, done: float, now: float) -> str:
        """Words for the share that is ``done`` at ``now``, in seconds."""
        text, left = f"{int(100 * done)}% done", self.seconds_left(done, 1, now, wait=1)
        return text if left is None else f"{text}, about {_duration(left)} left"


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(round(seconds), 1)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes} min" if hours else f"{minutes} min"
