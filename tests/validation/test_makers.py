"""A maker's own tables, on the basis that reproduces them."""

import numpy as np
import pytest
from pytest import approx

from tests.support import ROOT, cells, deck_study
from tests.validation import makers
from tests.validation.cases import case
from tests.validation.one_cell import Cell

pytestmark = [
    pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning"),
    pytest.mark.usefixtures("quiet_numpy"),
]


def within(ratios, least, greatest):
    return least <= np.min(ratios) and np.max(ratios) <= greatest


def test_metform_spans(shared):
    ratios = np.concatenate([makers.metform_spans(shared, "metform-2009")[a] for a in makers.ARRANGEMENTS])
    assert len(ratios) == 72 and within(ratios, 0.94, 1.05)


def test_metform_loads(shared):
    table = makers.metform_loads(shared, centroid_mm=25)
    assert len(table) == 366 and table.ours.values == approx(table.load_kn_m2.values, abs=0.05)


def test_uk_double_spans(shared):
    ratios = np.concatenate([makers.uk_spans(shared)[f"ComFlor {height}"] for height in (46, 51, 60)])
    assert len(ratios) == 78 and within(ratios, 0.94, 1.06)


def test_vulcraft_spans_crippling_and_loads(shared):
    spans = np.concatenate([makers.vulcraft_slabs(shared)["span", deck] for deck in ("1.5VL", "2VLI")])
    assert len(spans) == 180 and within(spans, 0.98, 1.015)
    assert within(makers.vulcraft_crippling(shared), 0.985, 1.015)
    loads = makers.vulcraft_loads(shared, declared=True)
    assert len(loads) == 480 and within(loads, 0.98, 1.02)


@pytest.mark.parametrize(
    ("sheet", "depth", "spans"),
    [
        (0.80, 100, [1.990, 2.838, 2.899, 0.934]),
        (0.95, 140, [1.884, 2.784, 2.856, 1.016]),
        (1.25, 170, [2.443, 3.101, 3.131, 1.240]),
    ],
)
def test_the_metform_basis_against_a_scalar_calculation(sheet, depth, spans):
    """That calculation leaves out bending with shear, which a huge shear resistance does here."""
    study = deck_study(thickness_mm=sheet, depth_mm=depth, shear_kn_m=300) | {"basis": "metform-2009"}
    found = cells(study).unshored_span_m.sel(arrangement=[*makers.ARRANGEMENTS, "cantilever"])
    assert found.values == approx(spans, abs=0.002)


def test_a_span_of_mf_75_which_the_basis_was_not_fitted_to():
    """Metform prints 2.35 m. NBR 8800's own rules give 2.880 by a scalar calculation."""
    study = case("laboratory/claim-unshored-mf75")
    assert Cell(study).unshored("single") == approx(2880, abs=1.5)
    assert Cell(study | {"basis": "metform-2009"}).unshored("single") == approx(2350, abs=25)


def published_sets(shared):
    """The rows of the validation page."""
    for basis in ("metform-2009", None):
        for arrangement, ratios in makers.metform_spans(shared, basis).items():
            yield f"MF-50 unshored, {arrangement}", ratios
    for name, grid in (("MF-50 loads, 25 mm centroid", {"centroid_mm": 25}), ("MF-50 loads", {})):
        table = makers.metform_loads(shared, **grid)
        yield name, table.ours / table.load_kn_m2
    for deck, ratios in makers.uk_spans(shared).items():
        yield f"{deck} unshored, {'single' if '210' in deck else 'double'}", ratios
    for (quantity, deck), ratios in makers.vulcraft_slabs(shared).items():
        yield f"{deck} {'unshored' if quantity == 'span' else f'slab {quantity}'}", ratios
    yield "1.5VL and 2VLI crippling", makers.vulcraft_crippling(shared)
    yield "1.5VL loads, declared slabs", makers.vulcraft_loads(shared, declared=True)
    yield "1.5VL loads, from geometry", makers.vulcraft_loads(shared, declared=False)


def test_the_validation_page_has_every_set_as_it_comes_out(shared):
    page = (ROOT / "docs/validation.md").read_text(encoding="utf-8")
    rows = [line.split(" | ") for line in page.splitlines() if line.count(" | ") == 5]
    printed = {(row[0][2:], row[1], *row[3:5], row[5][:-2]) for row in rows}
    for name, ratios in published_sets(shared):
        assert (name, str(len(ratios)), *(f"{f(ratios):.3f}" for f in (np.min, np.median, np.max))) in printed
