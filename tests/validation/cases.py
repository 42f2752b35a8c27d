"""The small studies of `tests/cases`, and ways to ask them for one number."""

import tomllib

import spantables
from spantables.sweep.calculation import calculate
from tests.support import ROOT, cells


def case(name, *, deck=None, sheet=None, **grid):
    """`name` is a folder and the start of a file's name, as in "deck/01a"."""
    (path,) = ROOT.glob(f"tests/cases/{name}*.toml")
    study = tomllib.loads(path.read_text(encoding="utf-8"))
    study["deck"] |= deck or {}
    if sheet:
        study["deck"]["sheet"][0] |= sheet
    study["grid"] |= grid
    return study


def checks(study, load=2):
    return {check["label"]: check for check in spantables.check(study, load)["checks"]}


def loads(study, state=None):
    return cells(study)[f"load_{state}_kn_m2" if state else "load_kn_m2"].values


def worked(study, load):
    """The first value of each symbol on the calculation sheet, in N and mm."""
    steps = calculate(spantables.load_study(study), {}, load)["working"]
    return {step["symbol"]: step["value"] for step in reversed(steps)}
