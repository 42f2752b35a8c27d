"""A deck from a DXF file, drawn in the ways that makers draw it."""

from itertools import pairwise
from random import Random

import ezdxf
import numpy as np
import pytest
from pytest import approx
from shapely import LineString, line_merge

import spantables
from tests.support import DRAWN_DECK, deck_study, invoke, outcome_of

pytestmark = [
    pytest.mark.usefixtures("quiet_numpy"),
    pytest.mark.filterwarnings("ignore:.*profile_dxf. took"),
]
PITCH = [(0, 0), (60, 0), (90, 60), (140, 60), (150, 52), (160, 60), (210, 60), (240, 0)]
SHEET = [(x + 300 * n, y) for n in range(3) for x, y in PITCH] + [(900, 0)]
# A square wave with bends of 6 mm: x, y, and the bulge of the piece that starts there.
QUARTER = np.tan(np.pi / 8)
ROUNDED = [(0, 0, 0), (54, 0, QUARTER), (60, 6, 0), (60, 54, -QUARTER), (66, 60, 0), (174, 60, -QUARTER)]
ROUNDED += [(180, 54, 0), (180, 6, QUARTER), (186, 0, 0), (240, 0, 0)]


def saved(path, draw, units=4, version="R2010", **options):
    document = ezdxf.new(version)
    if version != "R12":
        document.header["$INSUNITS"] = units
    draw(document.modelspace())
    document.saveas(path, **options)
    return path


def drawn(path, **keys):
    deck = {key: value for key, value in DRAWN_DECK.items() if key != "profile_mm"}
    return deck_study("en1994-2004", deck | {"profile_dxf": str(path), **keys})


def values(study):
    slab = outcome_of(study).slab
    return [
        float(v) for v in (slab.pitch, slab.rib_height, slab.A_p, slab.section.inertia, slab.sheet.sagging)
    ]


def typed(points):
    return values(deck_study("en1994-2004", DRAWN_DECK | {"profile_mm": [list(point) for point in points]}))


def loose_lines(space):
    pieces = [pair[:: Random(i).choice([1, -1])] for i, pair in enumerate(pairwise(SHEET))]
    for start, end in Random(0).sample(pieces, len(pieces)) + pieces[:2]:
        space.add_line(start, end)


def in_a_block(space):
    space.doc.blocks.new("deck").add_lwpolyline(SHEET)
    space.add_blockref("deck", (5000, -300), dxfattribs={"xscale": -1})


def with_a_frame_and_dimensions(space):
    space.add_lwpolyline(SHEET)
    space.add_lwpolyline([(-100, -200), (1100, -200), (1100, 600), (-100, 600)], close=True)
    space.add_linear_dim((0, -30), (0, 0), (300, 0)).render()
    space.add_text("Fôrma 60").set_placement((0, 100))


def both_faces(space):
    for side in (-0.45, 0.45):
        space.add_lwpolyline(line_merge(LineString(SHEET).offset_curve(side, join_style="mitre")).coords)


def outline(space):
    ring = LineString(SHEET).buffer(0.45, cap_style="flat", join_style="mitre").exterior
    space.add_lwpolyline(ring.coords[:-1], close=True)


@pytest.mark.parametrize(
    ("draw", "options", "said"),
    [
        (lambda space: space.add_lwpolyline(SHEET), {}, "1 LWPOLYLINE, layer 0, mm"),
        (lambda space: space.add_lwpolyline(SHEET), {"fmt": "bin"}, "LWPOLYLINE"),
        (lambda space: space.add_polyline2d(SHEET), {"version": "R12"}, r"1 POLYLINE.* mm \(\$INSUNITS = 0"),
        (lambda space: space.add_lwpolyline(np.array(SHEET) / 25.4), {"units": 1}, r", in \("),
        (lambda space: space.add_lwpolyline(np.array(SHEET) / 1000), {"units": 6}, r", m \("),
        (loose_lines, {}, "24 LINE"),
        (in_a_block, {}, "LWPOLYLINE"),
        (with_a_frame_and_dimensions, {}, "1 LWPOLYLINE"),
        (both_faces, {}, "t = 0.90 mm"),
        (outline, {}, "t = 0.90 mm"),
    ],
)
def test_a_drawing_gives_the_deck_as_typed_and_says_what_was_taken(draw, options, said, tmp_path):
    with pytest.warns(spantables.SpantablesWarning, match=said):
        study = spantables.load_study(drawn(saved(tmp_path / "seção.dxf", draw, **options)))
    assert values(study) == approx(typed(SHEET), rel=1e-3)


@pytest.mark.parametrize("exploded", [False, True])
def test_arcs(exploded, tmp_path):
    def draw(space):
        line = space.add_lwpolyline(ROUNDED, format="xyb")
        if exploded:
            line.explode()

    found = values(drawn(saved(tmp_path / "d.dxf", draw)))
    assert found[2] == approx((240 + 120 - 4 * 6 * (2 - np.pi / 2)) * 0.86 / 0.240, rel=5e-4)
    assert found == approx(
        typed([(0, 0), (60, 0, 6), (60, 60, 6), (180, 60, 6), (180, 0, 6), (240, 0)]), rel=2e-3
    )


@pytest.mark.parametrize("ending", [b"\r\n", b"\r", b"  \n"])
def test_any_line_ending(ending, tmp_path):
    path = saved(tmp_path / "d.dxf", lambda space: space.add_lwpolyline(SHEET))
    path.write_bytes(ending.join(path.read_bytes().splitlines()))
    assert values(drawn(path)) == approx(typed(SHEET))


def test_a_wrong_unit_names_the_right_one(tmp_path):
    path = saved(tmp_path / "d.dxf", lambda space: space.add_lwpolyline(np.array(SHEET) / 10))
    with pytest.raises(spantables.InputError, match="dxf_unit: cm"):
        spantables.load_study(drawn(path))
    assert values(drawn(path, dxf_unit="cm")) == approx(typed(SHEET))


def test_two_sections_need_their_layer(tmp_path):
    def draw(space):
        space.add_lwpolyline(SHEET, dxfattribs={"layer": "Sixty"})
        space.add_lwpolyline([(x, 200 + 1.25 * y) for x, y in SHEET], dxfattribs={"layer": "Other"})

    path = saved(tmp_path / "d.dxf", draw)
    with pytest.raises(spantables.InputError, match="dxf_layer: Other, Sixty"):
        spantables.load_study(drawn(path))
    assert values(drawn(path, dxf_layer="sixty")) == approx(typed(SHEET))


@pytest.mark.parametrize("kept", [0, 0.3, None])
def test_a_file_that_holds_no_sheet_is_refused_in_one_line(kept, tmp_path):
    path = saved(tmp_path / "d.dxf", lambda space: space.add_circle((0, 0), 30))
    if kept is not None:
        path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(spantables.InputError, match=r"d\.dxf: ") as refusal:
        spantables.load_study(drawn(path))
    assert len(refusal.value.problems) == 1


def test_a_stored_result_needs_the_drawing_no_more(tmp_path):
    path = saved(tmp_path / "d.dxf", lambda space: space.add_lwpolyline(SHEET))
    (stored,) = spantables.catalogue(drawn(path), tmp_path / "first", formats="nc")
    path.unlink()
    assert invoke("catalogue", stored, "-o", tmp_path / "again", "--formats", "csv").exit_code == 0
