"""How far the tests carry a table in shear bond, and what to test next."""

import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from spantables.api.arguments import Answer, Grid, Output, language_of, one
from spantables.api.lab import calibrated
from spantables.errors import InputError, SpantablesWarning
from spantables.lab.calibration import Calibration
from spantables.messages import Amount, Flag, Key, Listed, Message
from spantables.probability.analysis import rated_tables
from spantables.probability.plan import FIRST_CAMPAIGN, Assessment, plan_tests
from spantables.probability.summary import answer_of
from spantables.products.deck import Deck
from spantables.reading.frame_cells import Tables, sources_of
from spantables.report.reliability.conclusion import cautions
from spantables.report.wording import Wording
from spantables.runtime.json_ready import json_ready
from spantables.study.grid import listed
from spantables.study.loading import StudyLike, load_study
from spantables.study.model import Study
from spantables.values.quantities import Quantity

MOST_CELLS = 250_000
SPECIMENS = Quantity("", 0, 60, whole=True)


def reliability(
    study: StudyLike,
    tests: "Tables | None" = None,
    plan: int | None = None,
    *,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> Answer:
    """The reliability index of every cell of a deck's table, in shear bond alone. It changes no table.

    `tests` are bending tests as `calibrate` reads them; the study's [reliability] `bond` may stand in for
    them. `plan` proposes that many further specimens. With neither tests nor `bond`, the answer is the plan
    of a first campaign. With `output`, that folder gets the report, the cells and the plan.
    """
    return answered(study, tests, plan, grid=grid, output=output, language=language)[0]


def answered(
    study: StudyLike,
    tests: "Tables | None",
    plan: int | str | None,
    *,
    grid: Grid = None,
    output: Output = None,
    language: str | None = None,
) -> tuple[Answer, Assessment]:
    """`reliability`'s answer, with what the terminal needs to print it."""
    loaded = load_study(study, grid=grid)
    w, deck = Wording.of(loaded.catalogue, language_of(loaded, language)), _deck_of(loaded)
    count = None if plan is None else int(one("plan", SPECIMENS, plan))
    sources = [] if tests is None else sources_of(tests, "tests")
    found = assessed(loaded, calibrated(sources, deck), count)
    answer = written(found, w, output)
    for warning in answer["warnings"]:
        warnings.warn(warning, SpantablesWarning, stacklevel=3)
    return answer, found


def written(found: Assessment, w: Wording, output: Output) -> Answer:
    """The whole answer, and with `output` its files."""
    with np.errstate(all="ignore"):
        answer = json_ready(answer_of(found.rated, found.plans) | {"warnings": cautions(w, found)})
        if output is not None:
            from spantables.report.reliability.files import write

            answer["files"] = write(Path(output), w, found, answer)
    return answer


def assessed(study: Study, results: Sequence[Calibration], count: int | None) -> Assessment:
    """With no `count`, a study that has nothing to judge its bond by gets a first campaign on each sheet."""
    _deck_of(study)
    with np.errstate(all="ignore"):
        rated = rated_tables(study, results)
        if not any(own.table.is_composite.any() for own in rated):
            raise InputError(
                Message(
                    "no slab of this study can be built and relies on shear bond; `check` says why for one "
                    "of them",
                    "nenhuma laje deste estudo é exequível e depende do cisalhamento longitudinal; `check` "
                    "mostra o motivo para uma delas",
                ).at(study.origin)
            )
        if count is None and not any(own.series or own.settings.bond for own in rated):
            count = FIRST_CAMPAIGN * len(listed(study.grid["thickness_mm"]))
        taken = [test.name for result in results for test in result.series.tests]
        found = Assessment(study, results, rated, plan_tests(rated, count, taken) if count else [])
    for message in _warnings(found):
        warnings.warn(message, SpantablesWarning, stacklevel=4)
    return found


def _deck_of(study: Study) -> Deck:
    if not isinstance(study.product, Deck):
        problem = Message(
            "reliability covers the shear bond of composite decks alone, and a ribbed slab has none; give a "
            'study with {key:system} = "deck"',
            "a confiabilidade abrange somente o cisalhamento longitudinal de lajes mistas, que uma laje "
            'nervurada não tem; informe um estudo com {key:system} = "deck"',
        )
    elif study.is_family:
        problem = Message(
            "tests are made on one profile, and this deck is a {key:family} of them; use the best.toml that "
            "`shape` writes",
            "os ensaios são feitos com um só perfil, e esta fôrma é uma {key:family} de perfis; use o "
            "best.toml que `shape` grava",
        )
    elif study.cells > MOST_CELLS:
        problem = Message(
            "the study has {cells} cells, and reliability takes up to {most}; narrow it, starting with {key}",
            "o estudo tem {cells} células, e a confiabilidade aceita até {most}; reduza-o, começando por "
            "{key}",
            cells=study.cells,
            most=MOST_CELLS,
            key=Key(max(study.axes, key=lambda name: len(study.axes[name]))),
        )
    else:
        return study.product
    raise InputError(problem.at(study.origin))


def _warnings(found: Assessment) -> Iterator[Message]:
    used = [result.thickness for result in found.results_in_use]
    if unused := [result.thickness for result in found.results if result.thickness not in used]:
        yield Message(
            "those of the {sizes} sheet are not used, since tests count for their own thickness alone; add "
            "it to the study's {key:thickness_mm}",
            "os da chapa de {sizes} não são usados, pois os ensaios valem só para a sua espessura; inclua-a "
            "em {key:thickness_mm} do estudo",
            sizes=Amount(Listed(unused), "mm"),
        ).at(Flag("tests"))
    if used and found.settings.bond:
        yield Message(
            "{key:bond} in [reliability] stands in for the tests, which are only drawn and used for the "
            "plan; remove it to take the scatter from them",
            "{key:bond} em [reliability] substitui os ensaios, que são apenas desenhados e usados no plano; "
            "remova-o para obter deles a dispersão",
        ).at(found.study.origin)
