"""Work that may be long: each piece runs on a thread of its own, tells its progress, and can be cancelled."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

from spantables.runtime.stopping import Cancelled, Watcher, checkpoint, watched_by

_AT_ONCE = 4
_ABANDONED_AFTER = 60  # s without a question from the page, which may have been closed


class Job(Watcher):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name = name
        self.answer: Future[dict[str, Any]] = Future()
        self.asked = time.monotonic()

    def is_cancelled(self) -> bool:
        return self.cancelled or self.is_abandoned

    @property
    def is_abandoned(self) -> bool:
        return time.monotonic() - self.asked > _ABANDONED_AFTER


class Jobs:
    """Only the server's own thread calls these methods."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self._room = threading.Semaphore(_AT_ONCE)

    def start(self, name: str, work: Callable[[], dict[str, Any]]) -> Job:
        for old in [job for job in self._jobs.values() if job.is_abandoned or job.name == name]:
            self.drop(old.name)
        job = self._jobs[name] = Job(name)
        threading.Thread(target=self._run, args=(job, work), daemon=True).start()
        return job

    def find(self, name: str) -> Job | None:
        if job := self._jobs.get(name):
            job.asked = time.monotonic()
        return job

    def drop(self, name: str) -> None:
        if job := self._jobs.pop(name, None):
            job.cancel()

    def cancel_all(self) -> None:
        for name in list(self._jobs):
            self.drop(name)

    def _run(self, job: Job, work: Callable[[], dict[str, Any]]) -> None:
        try:
            with self._room, watched_by(job):
                checkpoint()
                job.answer.set_result(work())
        except Cancelled:
            job.answer.set_result({"cancelled": True})
        except Exception as error:
            job.answer.set_exception(error)
