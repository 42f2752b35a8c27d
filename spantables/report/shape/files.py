"""The files of a search: its report, the front, and the best shape as a product, a drawing and a study."""

from io import StringIO
from pathlib import Path
from typing import Any

import tomli_w

from spantables.codes.editions import PRODUCT_OF_SYSTEM
from spantables.design.shapes.drawn import product_of
from spantables.design.shapes.space import Space, size_keys
from spantables.products.model import FORMAT, LONGEST_TEXT
from spantables.report.design.files import basis_page, write_files
from spantables.report.design.parts import Answer, wording_of
from spantables.report.shape.pages import parts
from spantables.report.wording import Wording
from spantables.study.grid import merged
from spantables.study.model import Study

PRODUCT, DRAWING, STUDY = "best.toml", "best.dxf", "best-study.toml"
_NOT_IN_A_TABLE = ("profile_mm", "second_opinion")
_TEXT_HEIGHT = 4.0  # mm


def _product_text(w: Wording, study: Study, best: Answer) -> str:
    name = w("shape.product_name", name=study.product.name[: LONGEST_TEXT - 30])
    cover = {} if study.is_ribbed else {"cover_width_mm": best["cover_width_mm"]}
    product = product_of(study, Space.of(study).chosen(best), name=name, source=w("shape.source"), **cover)
    table = product.model_dump(mode="json", exclude_defaults=True)
    points = table.pop("profile_mm")
    text = tomli_w.dumps({"format": FORMAT, PRODUCT_OF_SYSTEM[study.system]: table | {"profile_mm": 0}})
    lines = "".join(f"    [{x}, {y}],\n" for x, y, *_ in points)
    return f"# {w('shape.source')}\n" + text.replace("\nprofile_mm = 0\n", f"\nprofile_mm = [\n{lines}]\n")


def _drawing_text(w: Wording, best: Answer) -> str:
    """The centreline with sharp corners, in mm. Its label has a layer of its own."""
    from ezdxf import units
    from ezdxf.filemanagement import new

    document = new("R2010", units=units.MM)
    space, points = document.modelspace(), best["profile_mm"]
    space.add_lwpolyline(points, dxfattribs={"layer": document.layers.add("CENTRELINE").dxf.name})
    left, top = min(x for x, _ in points), max(y for _, y in points)
    label = w("shape.drawing_label", thickness=w.number(best["thickness_mm"]))
    placed = {"layer": document.layers.add("NOTES").dxf.name, "insert": (left, top + 2 * _TEXT_HEIGHT)}
    space.add_text(label, height=_TEXT_HEIGHT, dxfattribs=placed)
    document.write(text := StringIO())
    return text.getvalue()


def _study_text(w: Wording, study: Study, best: Answer) -> str:
    """The same floor on the best shape, with what the user wrote and no more."""
    resolved, chosen = study.resolved(), Space.of(study).chosen(best)
    given, grid = merged(study.given, chosen), resolved["grid"] | chosen
    document: dict[str, Any] = {
        key: resolved[key] for key in ("format", "title", "system", "code", "basis") if key in resolved
    }
    document[PRODUCT_OF_SYSTEM[study.system]] = {"use": PRODUCT}
    document["grid"] = {key: grid[key] for key in given if key in grid and key not in size_keys(study)}
    document["catalogue"] = {"language": w.language, "units": w.units}
    document |= {
        key: resolved[key] for key in ("load", "opening", "reliability", *study.rates) if key in resolved
    }
    if "truss" in resolved:
        document["truss"] = [own for own in resolved["truss"] if own["name"] == grid["truss"]]
    return f"# {w('shape.study_comment')}\n#     spantables unshored {STUDY}\n" + tomli_w.dumps(document)


def best_files(w: Wording, study: Study, best: Answer | None) -> dict[str, str | None]:
    """Without a best shape they are None, so that a warning names those of an earlier search."""
    if not best:
        return dict.fromkeys((PRODUCT, DRAWING, STUDY))
    return {
        PRODUCT: _product_text(w, study, best),
        DRAWING: _drawing_text(w, best),
        STUDY: _study_text(w, study, best),
    }


def write(output: Path, study: Study, answer: Answer, language: str) -> list[str]:
    w = wording_of(study, language)
    front = [{key: own[key] for key in own if key not in _NOT_IN_A_TABLE} for own in answer["front"]]
    return write_files(
        output,
        "shape",
        study,
        w,
        title=study.title,
        parts=[*parts(w, study, answer), *basis_page(w, study)],
        tables={"front": front},
        texts=best_files(w, study, answer["best"]),
    )
