"""A drawing is read as its author sees it in a CAD program."""

import warnings
from itertools import pairwise, product
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import spantables
from spantables.products.drawn_file import read_profile
from tests.product.test_dxf import ROUNDED, saved

CASES = Path(__file__).parents[1] / "cases" / "drawings"
DECK = [(0, 0), (30, 0), (50, 60), (150, 60), (170, 0), (200, 0)]
OLD = [(x + 200 * n, 200 + 1.25 * y) for n in range(4) for x, y in DECK[bool(n) :]]


@pytest.fixture
def read(tmp_path):
    def read(draw, **keys):
        return read_profile(saved(tmp_path / "d.dxf", draw), **keys)["profile_mm"]

    return read


def is_deck(points, deck=DECK):
    points = np.array(points if points[-1][0] > 0 else points[::-1])
    return points - points[0] == approx(np.array(deck), abs=1e-3)


def nested(space, points, layers, name="A", **attributes):
    """A polyline on the last of the layers, inside a block for each of the others."""
    for number, layer in enumerate(layers[:-1]):
        space.add_blockref(f"{name}{number}", (7, 0), dxfattribs={"layer": layer, **attributes})
        space = space.doc.blocks.new(f"{name}{number}")
    return space.add_lwpolyline(points, dxfattribs={"layer": layers[-1]})


def with_layers(space):
    space.doc.layers.add("frozen").freeze()
    space.doc.layers.add("off").off()
    return space


@pytest.mark.parametrize(
    "name",
    ["frozen-block", "straight-spline", "block-on-layer", "invisible", "concrete-outline", "drawn-twice"],
)
def test_files_of_one_deck(name):
    points = read_profile(CASES / f"{name}.dxf", layer="DECK" if name == "block-on-layer" else None)
    assert is_deck(points["profile_mm"][:5], [(0, 0), (40, 0), (60, 60), (190, 60), (210, 0)])


@pytest.mark.parametrize(
    "layers",
    [
        ("FROZEN", "shown"),
        ("off", "0"),
        ("off", "0", "0", "0"),
        ("shown", "frozen", "shown"),
        ("frozen", "shown", "shown"),
        ("shown", "off"),
    ],
)
def test_a_hidden_block_is_not_the_deck(layers, read):
    assert is_deck(read(lambda space: (nested(with_layers(space), OLD, layers), space.add_lwpolyline(DECK))))


@pytest.mark.parametrize("layers", [("off", "shown"), ("off", "shown", "0"), ("shown", *"0000000")])
def test_a_block_that_stays_visible_is_the_deck(layers, read):
    def draw(space):
        nested(with_layers(space), DECK, layers)
        space.doc.layers.get("0").freeze()

    with warnings.catch_warnings(action="error"):
        assert is_deck(read(draw, layer="shown"))


def invisible_line(space):
    nested(space, OLD, "00").dxf.invisible = 1


def clipped_away(space):
    from ezdxf.xclip import XClip

    nested(space, OLD, "00")
    XClip(space[-1]).set_block_clipping_path([(0, -50), (900, 100)])


def block_in_itself(space):
    space.doc.blocks.new("loop").add_blockref("loop", (1, 1))
    space.add_blockref("loop", (0, 0))


def flat_symbol(space):
    nested(space, [(0, -40), (5, -45)], "000")
    space[-1].dxf.unprotected_set("zscale", 0)


def closed_symbol(space):
    space.add_lwpolyline([(0, -80), (100, -80), (100, -70), (90, -70), (90, -75), (0, -40)], close=True)


@pytest.mark.parametrize(
    "other",
    [
        invisible_line,
        clipped_away,
        block_in_itself,
        flat_symbol,
        closed_symbol,
        lambda space: nested(space, OLD, "000", invisible=1),
        lambda space: space.doc.paperspace().add_lwpolyline(OLD),
        lambda space: space.add_spline([(x, 300 + x % 30) for x in range(10_000)]),
        lambda space: space.add_lwpolyline([(-300, 0), (-300, 140), (750, 140), (750, 0)]),
        lambda space: space.add_lwpolyline([(-300, 0), (-300, 140), (750, 140), (750, 0)], close=True),
        lambda space: space.add_lwpolyline([*DECK, (200, 140), (0, 140)], close=True),
        lambda space: [space.add_line(*pair) for pair in pairwise(DECK)],
        lambda space: space.add_lwpolyline(DECK[1:]),
        lambda space: space.add_lwpolyline(DECK[::-1], dxfattribs={"layer": "copy"}),
    ],
)
def test_what_lies_beside_the_deck_does_not_change_it(other, read):
    assert is_deck(read(lambda space: (space.add_lwpolyline(DECK), other(space))))


def test_arcs_drawn_twice(read):
    def twice(space):
        for _ in range(2):
            line = space.add_lwpolyline(ROUNDED, format="xyb")
        line.explode()

    assert read(twice) == read(lambda space: space.add_lwpolyline(ROUNDED, format="xyb"))


@pytest.mark.parametrize("layer", ["deck", "0", "sheet"])
def test_a_line_in_a_block_answers_to_each_of_its_layers(layer, read):
    def draw(space):
        nested(space, DECK, ("sheet", "deck", "0"))
        space.add_lwpolyline(OLD, dxfattribs={"layer": "other"})

    assert is_deck(read(draw, layer=layer))


def test_a_drawing_whose_only_sheet_is_hidden_says_so(read):
    with pytest.warns(spantables.SpantablesWarning, match="may be hidden or old"):
        assert is_deck(read(lambda space: nested(with_layers(space), DECK, ("frozen", "0"))))


def rival_in_deep_blocks(space):
    space.add_lwpolyline(DECK)
    nested(space, OLD[:6], "0000000")


def rivals_beside_a_frozen_block(space):
    nested(with_layers(space), DECK, ("frozen", "0"))
    for left in (0, 20):
        space.add_lwpolyline(
            [(400 + 3 * left, 0), (405 + 3 * left, 15), (410 + 4 * left, 15), (415 + 4 * left, 0)]
        )


def halves_in_blocks_on_two_layers(space):
    nested(space, DECK[:3], ("left", "0"), "A")
    nested(space, DECK[2:], ("right", "0"), "B")


def array_of_many_symbols(space):
    space.add_lwpolyline(DECK)
    block = space.doc.blocks.new("hatch")
    for x in range(80):
        block.add_line((x, -50), (x, -49))
    space.add_blockref("hatch", (0, 0)).grid(size=(8, 8), spacing=(-2, 100))


@pytest.mark.parametrize(
    "draw",
    [
        rival_in_deep_blocks,
        rivals_beside_a_frozen_block,
        halves_in_blocks_on_two_layers,
        array_of_many_symbols,
    ],
)
def test_a_drawing_that_release_0_2_0_read_gives_the_same_sheet_with_a_warning(draw, read):
    with pytest.warns(spantables.SpantablesWarning, match="shows no single sheet"):
        assert is_deck(read(draw, kind="deck"))


def test_an_array_that_is_too_wide_for_a_profile_gives_its_first_copy(read):
    def draw(space):
        nested(space, [(3 * x, y) for x, y in DECK], "00")
        space[0].grid(size=(1, 8), spacing=(500, 600))

    with pytest.warns(spantables.SpantablesWarning, match="shows no single sheet"):
        assert np.ptp(read(draw), axis=0) == approx([600, 60])


def test_blocks_are_turned_scaled_and_mirrored_at_every_depth(read):
    def draw(space):
        space.doc.blocks.new("inner", base_point=(3, 4)).add_lwpolyline([(y / 3, -x / 2) for x, y in DECK])
        space.doc.blocks.new("outer").add_blockref("inner", (9, 9), dxfattribs={"rotation": 90})
        space.add_blockref("outer", (50, 0), dxfattribs={"xscale": 2, "yscale": 3, "extrusion": (0, 0, -1)})

    assert is_deck(read(draw))


@pytest.mark.parametrize("rows", [1, 2])
def test_an_array_of_pitches_is_a_sheet(rows, read):
    def draw(space):
        nested(space, DECK, "00")
        space[0].grid(size=(rows, 3), spacing=(500, 200))

    assert np.ptp(read(draw), axis=0) == approx([600, 60])


@pytest.mark.parametrize(("degree", "by_fit_points"), [*product([1], [False, True]), (2, False), (3, False)])
def test_a_spline_keeps_its_corners(degree, by_fit_points, read):
    def draw(space):
        spline = space.add_spline(DECK if by_fit_points else None, degree=degree)
        if not by_fit_points:
            steps = (np.linspace(a, b, degree, endpoint=False) for a, b in pairwise(DECK))
            spline.control_points = [*np.concatenate(list(steps)), DECK[-1]]
            spline.knots = [0, *np.repeat(range(len(DECK)), degree), len(DECK) - 1]

    assert is_deck(read(draw))


def test_a_polyline_without_subclass_marks():
    assert is_deck(read_profile(CASES / "polyline-without-subclass-marks.dxf")["profile_mm"])


@pytest.mark.parametrize(
    ("draw", "damage", "cause"),
    [
        (lambda space: space.doc.paperspace().add_lwpolyline(DECK), bytes, "in paper space"),
        (lambda space: space.add_spline([(x, x % 60) for x in range(2000)]), bytes, "over 1250 points"),
        (lambda space: space.add_lwpolyline(DECK), lambda data: b"AC1032\0\0" + data, "is a DWG file"),
        (lambda space: space.add_lwpolyline(DECK), lambda data: b"%PDF-1.7", "cannot be read as DXF"),
        (lambda space: space.add_lwpolyline(DECK), lambda data: b"", "is empty"),
        (lambda space: space.add_lwpolyline(DECK), lambda data: data[:3000], "cut short"),
        (lambda space: space.add_lwpolyline(OLD), lambda data: data[: data.index(b"\n550.0")], "cut short"),
    ],
)
def test_a_refusal_names_its_cause(draw, damage, cause, tmp_path):
    path = saved(tmp_path / "d.dxf", draw)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(spantables.InputError, match=cause):
        read_profile(path)
