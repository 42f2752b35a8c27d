"""Everything that a user's program or file may rely on, one name to a line.

`python -m tests.formats.surface` adds the new names to `public.txt`.
"""

import inspect
import tempfile
from pathlib import Path

import typer

import spantables
from spantables.cli import app
from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.products import deck, form, joist, truss
from spantables.products.values import bond, section, slab
from spantables.slabs.notes import NOTES
from spantables.study.presentation import Presentation
from spantables.study.rates import Rates
from spantables.study.reliability import Reliability
from spantables.study.workshop import Workshop
from tests.support import ROOT, deck_study, trussed_study
from tests.validation.ribs import joist_study

PINNED = Path(__file__).with_name("public.txt")
MODELS = (
    *(deck.Deck, deck.Sheet, bond.Tested, section.Reactions, slab.DeclaredSlab),
    *(form.Form, form.FormSheet, form.Buckling, truss.Truss, joist.Joist),
)
_SAMPLES = PINNED.with_name("1")
_EVERY_OPTION = {"fire_minutes": 60, "min_frequency_hz": 5, "slab_spans": 2, "top_steel_mm2_m": 400}


def _python():
    for name in spantables.__all__:
        yield f"python {name}"
        if inspect.isfunction(function := getattr(spantables, name)):
            for place, argument in enumerate(inspect.signature(function).parameters.values()):
                where = "keyword" if argument.kind is argument.KEYWORD_ONLY else place
                yield f"python {name}({argument.name}) {where}"
                if argument.default is not argument.empty:
                    yield f"python {name}({argument.name}) optional"
    study = spantables.load_study(deck_study())
    yield from (
        f"study.{name}" for name in ("axes", "cells", "with_values", "resolved") if hasattr(study, name)
    )


def _commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        for parameter in command.params:
            flags = (*parameter.opts, *parameter.secondary_opts)
            yield from (f"command {name} {flag}" for flag in flags if flag.startswith("-"))


def _keys():
    for code, edition in EDITIONS.items():
        yield f"code {code}"
        yield from (f"grid {system} {name}" for system in edition.systems for name in inputs_of(code, system))
    for model in (*MODELS, Presentation, Rates, Workshop, Reliability):
        yield from (f"key {model.__name__.lower()} {name}" for name in model.model_fields)
    yield from (f"note {name}" for name in NOTES)


def _results():
    for study in (
        deck_study("en1994-2004", **_EVERY_OPTION),
        trussed_study(truss_shares_load=True),
        joist_study(camber_ratio=350),
    ):
        system = study["system"]
        with tempfile.TemporaryDirectory() as folder:
            results, *tables = spantables.catalogue(study, folder, formats="nc,csv")
            for table in tables:
                header = table.read_text(encoding="utf-8").splitlines()[0]
                yield from (f"{table.name} {system} {column}" for column in header.split(","))
            with spantables.open_results(results) as stored:
                yield from (f"results.nc {system} {name}" for name in (*stored.variables, *stored.attrs))
                for name in ("governing", "unshored_governing"):
                    yield from (f"state {system} {state}" for state in stored[name].flag_meanings.split())


def _json_keys(value, path):
    if isinstance(value, list):
        for item in value:
            yield from _json_keys(item, path)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield f"{path}.{key}"
            yield from _json_keys(item, f"{path}.{key}")


def _answers():
    choices = deck_study(depth_mm=[120, 140, 160])
    answers = {
        "check": spantables.check(deck_study(method="psc"), 1),
        "unshored": spantables.unshored(deck_study(), 3),
        "optimise": spantables.optimise(choices, 2.5, 3, pareto="depth"),
        "sensitivity": spantables.sensitivity(deck_study(), ["depth_mm", "m_mpa"], samples=64),
        "compare": spantables.compare(_SAMPLES / "deck-study.toml", _SAMPLES / "deck/loads.csv"),
        "changes": spantables.changes(deck_study(), grid={"fck_mpa": 30}) | {"new_notes": {}},
        "calibrate": spantables.calibrate(ROOT / "configs/mf50-bending-tests.csv", deck="mf-50"),
    }
    for name, answer in answers.items():
        yield from _json_keys(answer, f"json {name}")


def surface():
    return {*_python(), *_commands(), *_keys(), *_results(), *_answers()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    PINNED.write_text("\n".join(sorted(pinned() | surface())) + "\n", encoding="utf-8", newline="\n")
