"""Worker processes change the time that a large study takes, and nothing else."""

import subprocess
import sys
import threading

import pytest

import spantables
from spantables.sweep import chunks, running, workers
from tests.support import ROOT, deck_study

STUDY = deck_study(span_m=[2, 3, 4], topping_mm=[50, 60, 70], method=["m-k", "psc"])


@pytest.fixture
def alone(tmp_path, monkeypatch):
    """The bytes from one job. Later runs use workers, however small the study."""
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 2)
    monkeypatch.setattr(workers, "LEAST_CELLS", 1)
    return spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=1)[0].read_bytes()


def hold_the_main_process(monkeypatch, *, until, after=lambda worker: None):
    """It computes nothing until a worker has been given so many chunks."""
    work, given, go = workers.Worker.work, [], threading.Event()

    def counted(worker, index):
        given.append(index)
        if len(given) == until:
            after(worker)
            go.set()
        return work(worker, index)

    monkeypatch.setattr(workers.Worker, "work", counted)
    monkeypatch.setattr(running, "compute", lambda *chunk: go.wait(60) and chunks.compute(*chunk))
    return given


@pytest.mark.filterwarnings("error:A worker process")
def test_the_same_bytes_whoever_writes_the_chunks(alone, tmp_path, monkeypatch):
    given = hold_the_main_process(monkeypatch, until=4)
    (path,) = spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=2)
    assert len(given) >= 4 and path.read_bytes() == alone
    with spantables.open_results(path) as stored:
        assert stored.identical(spantables.evaluate(STUDY, jobs=1))


def test_a_lost_worker_costs_only_time(alone, tmp_path, monkeypatch):
    hold_the_main_process(monkeypatch, until=2, after=workers.Worker.stop)
    with pytest.warns(spantables.SpantablesWarning, match="worker process ended early"):
        (path,) = spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=2)
    assert path.read_bytes() == alone


def test_threads_serve_where_python_is_part_of_another_program(alone, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", "C:/Office/EXCEL.EXE")
    monkeypatch.setattr(workers, "Worker", None)
    assert spantables.catalogue(STUDY, tmp_path, formats="nc", jobs=3)[0].read_bytes() == alone


def test_a_script_needs_no_guard(tmp_path):
    (tmp_path / "script.py").write_text(f"""
import sys
sys.path.insert(0, {str(ROOT)!r})
print("ran", file=open("log", "a"), flush=True)
import spantables.sweep.workers as workers
workers.LEAST_CELLS = 1
import spantables
with workers.started(spantables.load_study({STUDY!r}), 1) as (worker,):
    worker.brief(len)
    assert worker.work(0) > 10
""")
    subprocess.run([sys.executable, "script.py"], cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text() == "ran\n"
