"""A run that fails leaves the earlier outputs whole."""

import csv
import os
import signal
import subprocess
import sys
import threading
import time
import weakref
from pathlib import Path

import psutil
import pytest

import spantables
from spantables.runtime import output, scratch, stopping
from spantables.sweep import chunks, running
from tests.support import ROOT, deck_study, run_cli

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and resource limits")
LARGE = ["--set", "span_m={from=2,to=5,step=0.01}", "--set", "depth_mm={from=100,to=200,step=0.1}"]


@pytest.fixture
def earlier(tmp_path):
    """A folder of outputs, and a check that it is as it was."""
    files = {name: name.encode() for name in ("catalogue.pdf", "results.nc", "loads.csv", "unshored.csv")}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    yield tmp_path
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == files


def test_a_file_locked_by_a_viewer(earlier, monkeypatch):
    replace = Path.replace

    def locked(path, target):
        if path == earlier / "unshored.csv":
            raise PermissionError(13, "used by another process")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(spantables.OutputError, match=r"unshored\.csv\. Close the program"):
        spantables.catalogue(deck_study(), earlier, formats="nc,csv")


def test_a_folder_that_cannot_be_made(earlier):
    with pytest.raises(spantables.OutputError, match="choose another folder"):
        spantables.catalogue(deck_study(), earlier / "loads.csv/tables")


@posix_only
@pytest.mark.parametrize(
    ("room", "arguments"), [(5_000, []), (150_000, []), (3_000_000, [*LARGE, "--formats", "nc"])]
)
def test_a_full_disk(earlier, room, arguments):
    import resource

    done = run_cli(
        "catalogue",
        "-o",
        earlier,
        *arguments,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)),
    )
    assert (
        done.returncode == 2
        and done.stderr.startswith("error: cannot write")
        and done.stderr.count("\n") == 1
    )


@posix_only
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_an_interrupted_run_leaves_nothing_behind(earlier, stop):
    stop = getattr(signal, stop)
    many = ["--set", "fck_mpa={from=20,to=50,step=2}"]
    command = [
        sys.executable,
        "-m",
        "spantables",
        "catalogue",
        "-o",
        earlier,
        "--formats",
        "nc",
        "--jobs",
        "2",
        *LARGE,
        *many,
    ]
    default_signals = lambda: signal.signal(stop, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(
        command, cwd=ROOT, stderr=subprocess.PIPE, start_new_session=True, preexec_fn=default_signals
    ) as run:
        while run.poll() is None and not any(
            path.stat().st_size > 1e7 for path in earlier.glob(".spantables-*/new/*")
        ):
            time.sleep(0.02)
        while run.poll() is None and len(psutil.Process(run.pid).children()) < 2:
            time.sleep(0.02)
        # A terminal signals the workers too.
        (os.kill if stop == signal.SIGTERM else os.killpg)(run.pid, stop)
        assert (run.communicate()[1], run.returncode) == (b"", 128 + stop)
    with pytest.raises(ProcessLookupError):
        os.killpg(run.pid, 0)


def test_a_job_that_dies(earlier, monkeypatch):
    def dies(study, chunk, layout):
        if chunk.cuts["span_m"].start:
            raise MemoryError
        return chunks.compute(study, chunk, layout)

    monkeypatch.setattr(chunks, "CHUNK_CELLS", 1)
    monkeypatch.setattr(running, "compute", dies)
    with pytest.raises(MemoryError):
        spantables.catalogue(deck_study(span_m=[2, 3, 4]), earlier, jobs=2)


def test_a_streamed_result_equals_the_one_in_memory(tmp_path, monkeypatch):
    monkeypatch.setattr(chunks, "CHUNK_CELLS", 10)
    monkeypatch.setattr("spantables.report.catalogue.csv_files._BLOCK", 4)
    study = deck_study(span_m=[2, 3, 4], topping_mm=[50, 60, 70], fck_mpa=[25, 30, 35], method=["m-k", "psc"])
    spantables.catalogue(study, tmp_path, formats="nc,csv", jobs=2)
    with spantables.open_results(tmp_path / "results.nc") as stored:
        assert stored.identical(spantables.evaluate(study, jobs=1))
        rows = csv.DictReader((tmp_path / "loads.csv").read_text(encoding="utf-8").splitlines())
        assert [float(row["load_kn_m2"]) for row in rows] == stored.load_kn_m2.values.ravel().tolist()


def python(program, *arguments, **options):
    return subprocess.run(
        [sys.executable, "-c", program, *arguments], cwd=ROOT, capture_output=True, **options
    )


LOSES_A_SIGNAL = """
import signal, sys, weakref
from pathlib import Path
from spantables.cli.console import run
from spantables.runtime.output import staging

def command():
    with staging(Path(sys.argv[1])) as scratch:
        (scratch / "results.nc").write_text("new")
        doomed = set()
        kept = weakref.ref(doomed, lambda _: signal.raise_signal(int(sys.argv[2])))
        del doomed

signal.signal(signal.SIGINT, signal.default_int_handler)
run(command)
"""


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_arrives_in_a_finaliser_still_stops_the_run(earlier, stop):
    done = python(LOSES_A_SIGNAL, earlier, str(int(stop)))
    assert (done.returncode, done.stderr) == (128 + stop, b"")


@pytest.fixture
def usual_ctrl_c():
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_a_script_does_not_lose_ctrl_c_either(earlier, usual_ctrl_c):
    with pytest.raises(KeyboardInterrupt), output.staging(earlier) as new:
        (new / "results.nc").write_text("new")
        weakref.finalize(set(), signal.raise_signal, signal.SIGINT)
    stopping.checkpoint()


def test_ctrl_c_while_the_files_move_in(earlier, usual_ctrl_c, monkeypatch):
    replace = scratch.Scratch.replace

    def interrupted(self, name):
        replace(self, name)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(scratch.Scratch, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt), output.staging(earlier) as new:
        for name in ("another.csv", "loads.csv", "results.nc"):
            (new / name).write_text("new")


def test_a_watcher_sees_progress_and_cancels(earlier, monkeypatch):
    class Impatient(stopping.Watcher):
        def report(self, *progress):
            super().report(*progress)
            self.cancelled = self.stage == "computing" and self.done > 0

    monkeypatch.setattr(chunks, "CHUNK_CELLS", 1)
    watcher = Impatient()
    with pytest.raises(stopping.Cancelled), stopping.watched_by(watcher):
        spantables.catalogue(deck_study(span_m=[2, 3, 4]), earlier, jobs=1)
    assert (watcher.stage, watcher.done, watcher.total) == ("computing", 1, 3)


DIES = """
import os, sys
from pathlib import Path
from spantables.runtime import output, scratch

setattr(scratch.Scratch, sys.argv[2], lambda *_: os._exit(9))
with output.staging(Path(sys.argv[1])) as new:
    for name in ("another.csv", "loads.csv"):
        (new / name).write_text("new")
"""


@pytest.mark.parametrize("step", ["begin", "commit"])
def test_a_later_run_clears_up_after_a_killed_one(earlier, step):
    assert python(DIES, earlier, step).returncode == 9
    assert list(earlier.glob(".spantables-*"))
    with output.staging(earlier):
        pass


def test_a_folder_that_cannot_be_told_dead_is_named_and_kept(tmp_path):
    (old := tmp_path / ".spantables-abc/new").mkdir(parents=True)
    with pytest.warns(spantables.SpantablesWarning, match="spantables-abc"), output.staging(tmp_path):
        pass
    assert old.is_dir()


def test_runs_that_publish_at_one_instant_take_turns(tmp_path, monkeypatch):
    replace, together, order = scratch.Scratch.replace, threading.Barrier(3), []

    def slowly(self, name):
        order.append(self.path)
        time.sleep(0.01)
        replace(self, name)

    def publish(text):
        with output.staging(tmp_path) as new:
            for name in "abcd":
                (new / name).write_text(text)
            together.wait()

    monkeypatch.setattr(scratch.Scratch, "replace", slowly)
    runs = [threading.Thread(target=publish, args=(text,)) for text in "123"]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, runs))
    assert [len(set(order[first : first + 4])) for first in (0, 4, 8)] == [1, 1, 1]
    assert len({path.read_text() for path in tmp_path.iterdir()}) == 1


def test_a_run_is_refused_while_another_goes_on_publishing(earlier, monkeypatch):
    monkeypatch.setattr(output, "_LONGEST_WAIT", 0.05)
    with scratch.scratch_in(earlier) as other:
        other.begin()
        with pytest.raises(spantables.OutputError, match="Another run"), output.staging(earlier) as new:
            (new / "loads.csv").write_text("new")


@posix_only
def test_the_scratch_folder_is_as_open_as_any_new_folder(tmp_path):
    """On Windows its permissions go with the files."""
    (tmp_path / "plain").mkdir()
    with output.staging(tmp_path) as new:
        assert new.parent.stat().st_mode == new.stat().st_mode == (tmp_path / "plain").stat().st_mode


def test_files_of_an_earlier_run_are_named(tmp_path):
    for name in ("catalogue.pdf", "tables.xlsx", "loads.csv", "notes.txt"):
        (tmp_path / name).touch()
    with pytest.warns(spantables.SpantablesWarning, match=r"study: catalogue\.pdf, tables\.xlsx\. Remove"):
        spantables.catalogue(deck_study(), tmp_path, formats="csv")


@pytest.mark.parametrize("name", ["a" * 300, "a" * 300 + "/study.toml"], ids=["file", "folder"])
def test_a_name_that_the_system_refuses(earlier, name):
    with pytest.raises(spantables.OutputError, match="The name is too long, or has a sign"):
        spantables.init(output=earlier / name)
