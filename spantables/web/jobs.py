"""Work that may be long: each piece runs on a thread of its own, tells its progress, and can be cancelled."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from typing import Any

from spantables.runtime.stopping import Cancelled, Watcher, checkpoint, watched_by

# Each kind waits only for its own, so that no number of exports keeps a tab blank.
_AT_ONCE = {"view": 4, "download": 2}
_ABANDONED_AFTER = 60  # s without a question from the page, which may have been closed


class Job(Watcher):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.stage = name, "waiting"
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
        self._room = {kind: threading.Semaphore(count) for kind, count in _AT_ONCE.items()}

    def start(self, name: str, kind: str, work: Callable[[], dict[str, Any]]) -> Job:
        """A page that was reloaded asks again under the same name, and gets the job that is running."""
        for old in [job for job in self._jobs.values() if job.is_abandoned]:
            self.drop(old.name)
        if not (job := self.find(name)):
            job = self._jobs[name] = Job(name)
            threading.Thread(target=self._run, args=(job, kind, work), daemon=True).start()
        return job

    def find(self, name: str) -> Job | None:
        if job := self._jobs.get(name):
            job.asked = time.monotonic()
        return job

    def drop(self, name: str) -> None:
        if job := self._jobs.pop(name, None):
            job.cancel()
            job.answer.add_done_callback(_delete_its_file)

    def cancel_all(self) -> None:
        for name in list(self._jobs):
            self.drop(name)

    def _run(self, job: Job, kind: str, work: Callable[[], dict[str, Any]]) -> None:
        try:
            with self._room[kind], watched_by(job):
                job.stage = ""
                checkpoint()
                job.answer.set_result(work())
        except Cancelled:
            job.answer.set_result({"cancelled": True})
        except Exception as error:
            job.answer.set_exception(error)


def _delete_its_file(answer: Future[dict[str, Any]]) -> None:
    # Windows refuses while the file is still being sent. It then goes with the scratch folder.
    if not answer.exception() and (path := answer.result().get("path")):
        with suppress(OSError):
            path.unlink()
