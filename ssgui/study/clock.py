"""The time that a study has left."""


class Clock:
    """It goes by the rate since the first work came in, because the workers take a while to start."""

    def __init__(self) -> None:
        self._begun_at: float | None = None
        self._first: tuple[float, float] | None = None

    def status(self, done: float, now: float) -> str:
        """Words for the share that is ``done`` at ``now``, in seconds."""
        if self._begun_at is None:
            self._begun_at = done
        if self._first is None and done > self._begun_at:
            self._first = done, now
        text = f"{int(100 * done)}% done"
        if self._first is None or done <= self._first[0] or now < self._first[1] + 1:
            return text
        left = (now - self._first[1]) * (1 - done) / (done - self._first[0])
        return f"{text}, about {_duration(left)} left"


def _duration(seconds: float) -> str:
    if seconds < 90:
        return f"{max(round(seconds), 1)} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes} min" if hours else f"{minutes} min"
