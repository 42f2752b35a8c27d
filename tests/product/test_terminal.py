"""However the terminal fails, there is no traceback, and never the status of a slab that fails."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from spantables.cli.streams import stand_in
from tests.support import ROOT

FAILS = """
from spantables.cli.console import run
def command():
    print("the slab fails")
    raise SystemExit(1)
run(command)
"""


def python(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, stdout=stdout, stderr=stderr, text=True)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


@pytest.mark.parametrize("arguments", [("-c", FAILS), ("-m", "spantables", "--help")], ids=["print", "help"])
def test_a_closed_pipe(closed_pipe, arguments):
    done = python(*arguments, stdout=closed_pipe)
    assert (done.returncode, done.stderr) == (141, "")


def test_an_error_that_cannot_be_shown_keeps_its_status(closed_pipe):
    assert python("-m", "spantables", "init", "no-such-example", stderr=closed_pipe).returncode == 2


@pytest.mark.skipif(os.name != "posix" or not Path("/dev/full").exists(), reason="needs /dev/full")
def test_standard_output_on_a_full_disk():
    with Path("/dev/full").open("w") as full:
        done = python("-c", FAILS, stdout=full)
    assert done.returncode == 2 and done.stderr.startswith("error: cannot") and done.stderr.count("\n") == 1


@pytest.mark.parametrize("module", ["spantables.cli.console", "typer", "numpy"])
def test_ctrl_c_during_the_imports(module):
    program = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.addaudithook(lambda event, of: event == "import" and of[0] == {module!r} and signal.raise_signal(2))
from spantables.cli import main
main()
"""
    done = python("-c", program, "products")
    assert (done.returncode, done.stderr) == (130, "")


def test_a_fault_of_ours_does_not_read_as_a_slab_that_fails():
    done = python("-c", "from spantables.cli.console import run; run(lambda: 1 / 0)")
    assert done.returncode == 70 and "a fault in spantables" in done.stderr


def test_every_sign_that_we_print_has_a_stand_in():
    files = [path for kind in ("py", "toml") for path in (ROOT / "spantables").rglob(f"*.{kind}")]
    signs = {sign for path in files for sign in path.read_text(encoding="utf-8") if not sign.isascii()}
    assert "†" in signs
    assert not sorted(sign for sign in signs if "?" in stand_in(sign) or not stand_in(sign).isascii())
