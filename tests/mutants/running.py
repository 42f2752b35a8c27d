"""The validation tests, run on a mutant. Each run is a fork with the libraries loaded."""

import ast
import multiprocessing
import os
import time
from importlib.machinery import SourceFileLoader
from pathlib import Path
from typing import NamedTuple

import coverage
import pytest
from joblib import Parallel, delayed

from tests.mutants.sample import FOLDERS, ROOT

# These compare with published values, closed forms, other libraries and separate scalar calculations.
TESTS = (*sorted(ROOT.glob("tests/validation/test_*.py")), ROOT / "tests/formats/test_note_bits.py")
_LIBRARIES = ["scipy.optimize", "scipy.stats", "xarray", "pydantic", "typer", "hypothesis", "ezdxf", __name__]
_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload(_LIBRARIES)


class Reach(NamedTuple):
    """What one file of tests runs."""

    test: Path
    seconds: float
    lines: dict[str, list[int]]


def _passes(tests):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return pytest.main(["-x", "-p", "no:cacheprovider", "--tb=no", *map(str, tests)]) == 0


def _answer(pipe, work, *arguments):
    pipe.send(work(*arguments))


def _in_a_fork(work, *arguments, seconds=None):
    """None if it crashes or takes too long."""
    ours, theirs = _FORKS.Pipe(duplex=False)
    process = _FORKS.Process(target=_answer, args=(theirs, work, *arguments))
    process.start()
    theirs.close()
    try:
        return ours.recv() if ours.poll(seconds) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def _reach(test):
    measured, start = coverage.Coverage(None, source=list(map(str, FOLDERS))), time.process_time()
    with measured.collect():
        passes = _passes([test])
    data = measured.get_data()
    lines = {path: data.lines(path) for path in data.measured_files()}
    return Reach(test, time.process_time() - start, lines) if passes else None


def side_by_side(work, items, jobs):
    return Parallel(jobs, prefer="threads", return_as="generator")(map(delayed(work), items))


def reaches(jobs, tests=TESTS):
    found = list(side_by_side(lambda test: _in_a_fork(_reach, test), tests, jobs))
    if None in found:
        raise SystemExit(f"{tests[found.index(None)]} fails without any mutant")
    return found


def _passes_with(mutant, tests):
    usual = SourceFileLoader.get_code

    def get_code(loader, name):
        is_mutated = Path(loader.path) == mutant.path
        return compile(mutant.source, loader.path, "exec") if is_mutated else usual(loader, name)

    SourceFileLoader.get_code = get_code
    return _passes(tests)


def _statement(mutant):
    """The lines of the mutated statement, since not each of them counts as run."""
    statements = (node for node in ast.walk(ast.parse(mutant.source)) if isinstance(node, ast.stmt))
    first = max(node.lineno for node in statements if node.lineno <= mutant.line <= node.end_lineno)
    return set(range(first, mutant.line + 1))


def survives(mutant, reached):
    """Only the tests that run its line can tell. Those that run most of its module quickly go first."""
    lines, path = _statement(mutant), str(mutant.path)
    own = [reach for reach in reached if lines.intersection(reach.lines.get(path, ()))]
    least = min((len(reach.lines[path]) for reach in own), default=0)
    own.sort(key=lambda reach: reach.seconds / (len(reach.lines[path]) - least + 1) ** 2)
    patience = 60 + 3 * sum(reach.seconds for reach in own)
    return not own or bool(_in_a_fork(_passes_with, mutant, [reach.test for reach in own], seconds=patience))
