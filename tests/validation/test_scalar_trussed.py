"""Trussed slabs against the scalar calculation of benchmarks/scalar, on seeded random slabs."""

import tomllib
from functools import cache
from importlib.resources import files
from math import isnan
from random import Random

import pytest

from benchmarks.scalar.casting import longest_unshored
from benchmarks.scalar.trussed import Rib, trussed_cell
from benchmarks.scalar.trussed_casting import BareForm
from benchmarks.scalar.trussed_data import Truss, TrussedSlab
from benchmarks.scalar.u_form import u_form
from tests.validation.one_cell import Cell, same_capacity, same_demand

SLABS = 14
MODELS = [(edition, model) for edition in (2014, 2023) for model in ("slab", "diagonals")]


@cache
def form(thickness):
    text = files("spantables.products").joinpath("data/u120.toml").read_text(encoding="utf-8")
    return u_form(tomllib.loads(text)["form"], thickness)


def random_slab(random, edition, shear_model):
    pick, between = random.choice, random.uniform
    truss = Truss(
        pick([80, 120, 160, 200]), pick([6, 7, 8]), pick([4.2, 5]), pick([4.2, 5, 6]), between(1.5, 2)
    )
    cover, topping = pick([15, 20, 25]), between(45, 80)
    depth = max(truss.height + cover + between(16, 70), topping + 60)
    return TrussedSlab(
        edition,
        form(pick([0.65, 0.8, 1.08])),
        truss,
        block_width=between(200, 620),
        block_height=depth - topping,
        topping=topping,
        span=random.randrange(800, 7000, 10),
        fck=pick([20, between(20, 50), between(20, 50), between(50, 90)]),
        bar_count=pick([0, 1, 2, 2]),
        bar_diameter=pick([d for d in (6.3, 8, 10, 12.5, 16, 20) if d <= depth / 8]),
        cover=cover,
        finishes=between(0, 2),
        shear_model=shear_model,
        crack_limit=pick([0.2, 0.3, 0.4]),
        total_deflection_ratio=pick([250, 350]),
        aggregate=pick([0.9, 1.0, 1.2]),
        loading_age=pick([0.5, 1, 3]),
        ponding_in_strength=pick([False, True]),
        wire=pick(["plain", "indented", "ribbed"]),
    )


def engine(slab, **more):
    truss = {f"{key}_mm": getattr(slab.truss, key) for key in ("height", "top", "diagonal", "bottom")}
    grid = {
        "thickness_mm": slab.form.thickness,
        "truss": "Own",
        "block_width_mm": slab.block_width,
        "block_height_mm": slab.block_height,
        "topping_mm": slab.topping,
        "span_m": slab.span / 1000,
        "fck_mpa": slab.fck,
        "bar_count": slab.bar_count,
        "bar_diameter_mm": slab.bar_diameter,
        "cover_mm": slab.cover,
        "finishes_kn_m2": slab.finishes,
        "shear_model": slab.shear_model,
        "crack_limit_mm": slab.crack_limit,
        "total_deflection_ratio": slab.total_deflection_ratio,
        "deflection_ratio": slab.deflection_ratio,
        "aggregate_factor": slab.aggregate,
        "loading_age_months": slab.loading_age,
        "ponding_in_strength": "yes" if slab.ponding_in_strength else "no",
        "wire_surface": slab.wire,
    }
    grid = {name: value for name, value in (grid | more).items() if value is not None}
    study = {"system": "trussed", "code": f"nbr6118-{slab.edition}", "form": {"use": "u120"}}
    return Cell(study | {"truss": [{"name": "Own", "mass_kg_m": slab.truss.mass, **truss}], "grid": grid})


@cache
def sample(edition, shear_model):
    """Each slab that can be built, with the engine's cell and the scalar one."""
    random, cases = Random(f"{edition} {shear_model}"), []
    while len(cases) < SLABS:
        slab = random_slab(random, edition, shear_model)
        found, expected = engine(slab), trussed_cell(slab)
        assert (expected is None) == bool(found.notes & {"too_little_steel", "too_much_steel"})
        if expected:
            cases.append((slab, found, expected))
    return cases


@pytest.mark.parametrize("state", ["bending", "vertical_shear", "deflection", "crack_width"])
@pytest.mark.parametrize(("edition", "shear_model"), MODELS)
def test_loads_agree(edition, shear_model, state):
    for _, found, expected in sample(edition, shear_model):
        same_capacity(found.load(state), expected.loads[state])


@pytest.mark.parametrize(("edition", "shear_model"), MODELS)
def test_the_cell_takes_the_least_load(edition, shear_model):
    for _, found, expected in sample(edition, shear_model):
        assert found["self_weight_kn_m2"] == pytest.approx(expected.self_weight)
        assert found.governing == expected.governing
        if (least := expected.loads[expected.governing]) >= 0:
            same_capacity(found["load_kn_m2"], least)
        else:
            assert isnan(found["load_kn_m2"])


@pytest.mark.parametrize(("edition", "shear_model"), MODELS)
def test_casting_agrees(edition, shear_model):
    for slab, found, expected in sample(edition, shear_model):
        assert found["props"] == expected.props
        same_demand(found["prop_reaction_kn_m"], expected.prop_reaction)
        for state, utilisation in expected.utilisations.items():
            same_demand(found[f"utilisation_{state}"], utilisation)
        bare = BareForm(slab)
        for arrangement in ("single", "double", "triple", "cantilever"):
            span = round(found.unshored(arrangement))
            longest = longest_unshored(bare.utilisations, arrangement, bare.breaks(arrangement))
            assert span == pytest.approx(longest, abs=1)
            assert max(bare.utilisations(span, arrangement).values()) <= 1 + 1e-4


@pytest.mark.parametrize("span", [2400, 3000, 4200])
def test_the_imposed_deflection_includes_the_cracking_that_the_load_causes(span):
    """It is the sag with the load less the sag without it, each with its own Branson inertia."""
    truss = Truss(80, 6, 4.2, 5, 0.825)
    limits = {"total_deflection_ratio": 0, "deflection_ratio": 350}
    slab = TrussedSlab(2023, form(0.8), truss, 270, 80, 50, span, bar_count=2, **limits)
    same_capacity(
        engine(slab, ponded_weight="no").load("deflection"), Rib(slab).deflection_loads()["imposed"]
    )


@pytest.mark.parametrize(
    ("ratio", "wire", "governing"),
    [
        (200, "indented", "standard"),
        (250, "plain", "standard"),
        (260, "indented", "standard"),
        (500, "plain", "paper"),
    ],
)
def test_total_deflection_on_both_sections(ratio, wire, governing):
    """The concrete section is held to span / 250, whatever the study allows."""
    truss = Truss(80, 6, 4.2, 5, 0.825)
    limits = {"total_deflection_ratio": ratio, "deflection_ratio": 0}
    slab = TrussedSlab(2023, form(0.8), truss, 270, 80, 50, 3600, bar_count=2, wire=wire, **limits)
    loads = Rib(slab).deflection_loads()
    assert min(loads, key=loads.get) == governing
    same_capacity(engine(slab, ponded_weight="no").load("deflection"), loads[governing])
