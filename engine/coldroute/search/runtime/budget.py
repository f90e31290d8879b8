"""When a search ends: on time, on generations or on request."""

import math
import time
from collections.abc import Callable

from coldroute.search.settings import DEFAULT_SECONDS, Settings

_PAUSE_S = 0.05  # an answer from `should_stop` that takes longer was a pause


class Budget:
    def __init__(self, settings: Settings, should_stop: Callable[[], bool]) -> None:
        self.generation = 0
        self.stopped = False
        self.reserve_s = 0.0  # kept back for writing the plans out
        self._generations = settings.generations
        self.limit_s = settings.seconds or DEFAULT_SECONDS
        self._should_stop = should_stop
        self._began = time.perf_counter()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def progress(self) -> float:
        """From 0 to 1. On a count of generations it ignores the clock, so that runs repeat."""
        if self._generations:
            return min(1.0, self.generation / self._generations)
        return min(1.0, self.seconds / max(self.limit_s - self.reserve_s, self.limit_s / 2))

    @property
    def stride(self) -> float:
        """The progress that one generation is expected to make."""
        if self._generations:
            return 1 / self._generations
        return self.progress / max(1, self.generation)

    @property
    def generations_left(self) -> float:
        return self._generations - self.generation if self._generations else math.inf

    def is_interrupted(self) -> bool:
        """Whether work under way should end now."""
        asked = time.perf_counter()
        self.stopped = self.stopped or self._should_stop()
        if (paused_s := time.perf_counter() - asked) > _PAUSE_S:
            self._began += paused_s
        return self.stopped or (not self._generations and self.progress >= 1)

    def alarm(self, share: float) -> Callable[[], bool]:
        """Tells when work that begins now is interrupted, or has had this share of a time limit."""
        due_s = math.inf if self._generations else self.seconds + share * self.limit_s
        return lambda: self.is_interrupted() or self.seconds > due_s

    def is_spent(self) -> bool:
        return self.progress >= 1 or self.is_interrupted()
