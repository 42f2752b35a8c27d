"""Threads and worker processes change the time that work takes, and nothing else."""

import os
import subprocess
import sys
import threading
import time

import psutil
import pytest

import spantables
from spantables.runtime import parallel, stopping
from spantables.sweep import chunks, running
from tests.support import ROOT, deck_study

STUDY = deck_study(span_m=[2, 3, 4], topping_mm=[50, 60, 70], method=["m-k", "psc"])
pytestmark = pytest.mark.filterwarnings("error:A worker process")


@pytest.fixture
def alone(tmp_path, monkeypatch):
    """The bytes from one job. Later runs use workers, however small the study."""
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 2)
    monkeypatch.setattr(running, "MINIMUM_CELLS_FOR_PROCESSES", 1)
    return spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=1)[0].read_bytes()


def test_the_same_bytes_whoever_writes_the_chunks(alone, tmp_path, monkeypatch):
    with monkeypatch.context() as in_this_process:
        in_this_process.setattr(running, "compute", None)
        (path,) = spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=2)
    assert path.read_bytes() == alone
    with spantables.open_results(path) as stored:
        assert stored.identical(spantables.evaluate(STUDY, jobs=1))


def test_a_lost_worker_costs_only_time():
    main = os.getpid()

    def work(number):
        if number == 5 and os.getpid() != main:
            os._exit(1)
        return number**2, os.getpid()

    with pytest.warns(spantables.SpantablesWarning, match="worker process ended early"):
        squares, processes = zip(*parallel.mapped(work, range(9), jobs=2, in_processes=True), strict=True)
    assert squares == (0, 1, 4, 9, 16, 25, 36, 49, 64)
    assert processes[5] == main and set(processes) != {main}
    assert not any(map(psutil.pid_exists, set(processes) - {main}))


def test_threads_serve_where_python_is_part_of_another_program(alone, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", "C:/Office/EXCEL.EXE")
    monkeypatch.setattr(parallel, "LokyBackend", None)
    assert spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=3)[0].read_bytes() == alone


def test_the_calling_thread_serves_where_the_system_has_no_more(monkeypatch):
    def refused(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refused)
    assert parallel.mapped(abs, [-1, -2, 3], jobs=2) == [1, 2, 3]


def test_no_task_goes_on_after_another_has_failed():
    begun, ended = threading.Event(), []

    def work(number):
        if number == 0:
            begun.wait(30)
            raise ZeroDivisionError
        try:
            begun.set()
            while True:
                time.sleep(0.05)
                stopping.checkpoint()
        finally:
            ended.append(number)

    with pytest.raises(ZeroDivisionError):
        parallel.mapped(work, range(2), jobs=2)
    assert ended == [1]


def test_a_script_needs_no_guard_and_leaves_no_orphan_when_it_is_killed(tmp_path):
    (tmp_path / "script.py").write_text(f"""
import os, sys, time
sys.path.insert(0, {str(ROOT)!r})
print("ran", file=open("log", "a"), flush=True)
from spantables.runtime.parallel import mapped

def work(_):
    os.write(1, b"%d\\n" % os.getpid())
    time.sleep(100)

mapped(work, range(2), jobs=2, in_processes=True)
""")
    with subprocess.Popen([sys.executable, "script.py"], cwd=tmp_path, stdout=subprocess.PIPE) as script:
        workers = {int(script.stdout.readline()) for _ in range(2)}
        family = psutil.Process(script.pid).children(recursive=True)
        script.kill()
    assert len(workers) == 2 and workers <= {process.pid for process in family}
    assert (tmp_path / "log").read_text() == "ran\n"
    deadline = time.monotonic() + 30
    while any(map(lives, family)):
        assert time.monotonic() < deadline
        time.sleep(0.05)


def lives(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_large_study_draws_no_warning_from_numpy(tmp_path, monkeypatch):
    monkeypatch.setattr(running, "MINIMUM_CELLS_FOR_PROCESSES", 1)
    (path,) = spantables.catalogue(ROOT / "tests/formats/1/joist-study.toml", tmp_path, formats="nc", jobs=1)
    assert path.exists()
