"""A product whose `profile_dxf` names a drawing: which line of it is the sheet, and in what unit."""

import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from spantables.errors import InputError, SpantablesWarning
from spantables.mechanics import faces
from spantables.mechanics.arrays import Array
from spantables.mechanics.bends import distinct
from spantables.mechanics.outline import as_points, folds
from spantables.mechanics.pitch import pitch_of
from spantables.messages import Key, Listed, Message, Place, message_of
from spantables.products.polyline import LARGEST_SIZE, MOST_POINTS
from spantables.products.ranges import PITCH
from spantables.reading.chains import Chain
from spantables.reading.dxf_file import UNITS, Lines, read_dxf
from spantables.values.names import choose, folded

KEYS = ("profile_dxf", "dxf_layer", "dxf_unit")
_HEIGHTS = (12.0, 320.0)  # mm
_IN_LINE = 1e-4  # mm
_RIVAL = 0.3  # of the length of the line that is taken
_MOST_TRIED = 20
_SAME, _THINNEST_TOPPING = 0.05, 20.0  # mm
_LEVEL_TOP = 0.8  # of the width of a slab's outline


class _Found(NamedTuple):
    line: Array  # mm
    chain: Chain
    thickness: float | None = None  # where both faces were drawn


def with_drawings(table: Any, locate: Callable[[str], Path], *, kind: str, where: Place) -> Any:
    """A product's table with each drawing read into `profile_mm` and `profile_source`."""
    if not isinstance(table, Mapping):
        return table
    table = dict(table)
    if isinstance(sheets := table.get("sheet"), list):
        table["sheet"] = [
            with_drawings(s, locate, kind=kind, where=(where, Key(f"sheet[{n}]")))
            for n, s in enumerate(sheets, 1)
        ]
    if isinstance(table.get("profile_mm"), str):
        raise InputError(
            Message(
                "takes points; name a drawing as {key:profile_dxf}",
                "recebe pontos; indique um desenho em {key:profile_dxf}",
            ).at(where, Key("profile_mm"))
        )
    given = {key: table.pop(key) for key in KEYS if key in table}
    if not given:
        return table
    if wrong := [key for key, value in given.items() if not isinstance(value, str)]:
        raise InputError(
            Message("must be text; put it in quotes", "deve ser texto; coloque-o entre aspas").at(
                where, Key(wrong[0])
            )
        )
    if "profile_dxf" not in given or "profile_mm" in table:
        raise InputError(
            Message(
                "{key:dxf_layer} and {key:dxf_unit} go with {key:profile_dxf}, and that in place of "
                "{key:profile_mm}",
                "{key:dxf_layer} e {key:dxf_unit} acompanham {key:profile_dxf}, que substitui "
                "{key:profile_mm}",
            ).at(where)
        )
    try:
        unit = choose(given["dxf_unit"], UNITS) if "dxf_unit" in given else None
    except ValueError as error:
        raise InputError(message_of(error).at(where, Key("dxf_unit"))) from None
    drawn = read_profile(locate(given["profile_dxf"]), layer=given.get("dxf_layer"), unit=unit, kind=kind)
    taken = Message("took {source}", "foi lido {source}", source=drawn["profile_source"])
    warnings.warn(taken.at(where, Key("profile_dxf")), SpantablesWarning, stacklevel=2)
    return table | drawn


def read_profile(
    path: Path, *, layer: str | None = None, unit: str | None = None, kind: str = ""
) -> dict[str, Any]:
    """`profile_mm` and `profile_source`. A file that states no unit is taken to be in mm."""
    lines = read_dxf(path)
    stated, taken = lines.unit, unit or lines.unit or "mm"
    shown = _on_layer(lines.visible, layer)
    found = next(filter(None, (_sheets(chains, UNITS[taken]) for chains in shown)), [])
    # A drawing that an earlier release read is not refused.
    if not _is_settled(found, kind) and _is_settled(
        exploded := _sheets(_on_layer(lines.exploded(), layer)[0], UNITS[taken]), kind
    ):
        found = exploded
        warnings.warn(
            Message(
                "shows no single sheet, so its blocks were taken apart, and the line that was read may be "
                "hidden or old; check it, and leave only the right sheet visible in your CAD program",
                "não mostra uma única chapa, por isso os seus blocos foram desmembrados, e a linha lida "
                "pode estar oculta ou ser antiga; confira-a e deixe visível só a chapa certa no seu "
                "programa de CAD",
            ).at(path),
            SpantablesWarning,
            stacklevel=2,
        )
    if not found:
        raise _no_sheet(path, lines, layer, taken)
    if rivals := _rivals(found):
        raise InputError(
            Message(
                "{count} separate lines could be the sheet; close any gap in it, and delete the others or "
                "name its layer as {key:dxf_layer}: {layers}",
                "{count} linhas separadas poderiam ser a chapa; feche as falhas que houver nela e exclua as "
                "outras, ou indique a sua camada em {key:dxf_layer}: {layers}",
                count=1 + len(rivals),
                layers=_layers([other.chain for other in found]),
            ).at(path)
        )
    line, chain, thickness = found[0]
    kinds = " + ".join(f"{count} {kind}" for kind, count in sorted(chain.kinds.items()))
    both_faces = f", 2 × face, t = {thickness:.2f} mm" if thickness else ""
    origin = "dxf_unit" if unit else "$INSUNITS" if stated else "$INSUNITS = 0"
    size = f"{np.ptp(line.real):.1f} × {np.ptp(line.imag):.1f} mm"
    parts = (kinds, f"layer {chain.layer[:60]}", f"{taken} ({origin}){both_faces}", size)
    return {
        "profile_mm": [list(point) for point in as_points((line - line[0]).round(4))],
        "profile_source": f"{path.name[:80]}: {', '.join(parts)}",
    }


def _rivals(found: list[_Found]) -> list[_Found]:
    first, *rest = found
    return [
        other
        for other in rest
        if other.chain.length > _RIVAL * first.chain.length and not _is_copy(other.line, first.line)
    ]


def _is_settled(found: list[_Found], kind: str) -> bool:
    """Whether one line stands out, and is neither too large for a profile nor less than a deck's pitch."""
    if not found or _rivals(found):
        return False
    if len(line := found[0].line) > MOST_POINTS or np.ptp(line.real) > LARGEST_SIZE:
        return False
    try:
        return kind != "deck" or bool(PITCH.holds(pitch_of(as_points(line - 1j * line.imag.min())).width))
    except ValueError:
        return False


def _layers(chains: list[Chain]) -> Listed:
    return Listed(list(dict.fromkeys(chain.layer[:30] for chain in chains))[:_MOST_TRIED])


def _on_layer(chains: list[Chain], layer: str | None) -> list[list[Chain]]:
    """The lines that are shown on that layer; then, with them, those that a block ties to it."""
    if layer is None:
        return [chains]
    name = folded(layer)
    tied = [c for c in chains if name in map(folded, (c.layer, *c.other_layers))]
    return [[c for c in tied if folded(c.layer) == name], tied]


def _no_sheet(path: Path, lines: Lines, layer: str | None, unit: str) -> InputError:
    chains = _on_layer(lines.visible, layer)[-1]
    if lines.left_out:
        return InputError(lines.left_out)
    if layer is not None and lines.visible and not chains:
        return InputError(
            Message(
                "has no lines on layer {layer}; give {key:dxf_layer} as one of {layers}",
                "não tem linhas na camada {layer}; informe em {key:dxf_layer} uma destas: {layers}",
                layer=layer[:30],
                layers=_layers(lines.visible),
            ).at(path)
        )
    if others := [name for name, size in UNITS.items() if _sheets(chains, size)]:
        return InputError(
            Message(
                "read in {symbol}, no line has the height of a deck or a form; give the drawing's real unit "
                "as {key:dxf_unit}: {others}",
                "lido em {symbol}, nenhuma linha tem a altura de uma fôrma; informe a unidade real do "
                "desenho em {key:dxf_unit}: {others}",
                symbol=unit,
                others=Listed(others),
            ).at(path)
        )
    return InputError(
        Message(
            "has no line that looks like a sheet; draw its centreline or its outline in model space, on a "
            "visible layer, lying flat, with polylines, lines and arcs that meet end to end",
            "não tem linha que pareça uma chapa; desenhe a sua linha média ou o seu contorno no espaço do "
            "modelo, em camada visível, deitada, com polilinhas, linhas e arcos que se encontrem pelas "
            "pontas",
        ).at(path)
    )


def _is_copy(line: Array, of: Array) -> bool:
    """Moved, mirrored from left to right, or drawn from its other end."""
    forms = (form - form[0] for way in (line, line[::-1]) for form in (way, -way.conj()))
    return len(line) == len(of) and any(abs(form - (of - of[0])).max() < _SAME for form in forms)


def _is_slab_around(line: Array, sheet: Array) -> bool:
    """Whether the line is the concrete's outline: it has a level top that lies over the sheet."""
    top = line.imag.max()
    at_top = line.imag > top - _SAME
    level = abs(np.diff(line))[at_top[1:] & at_top[:-1]].sum()
    covers = line.real.min() < sheet.real.mean() < line.real.max()
    between = line.imag.min() < sheet.imag.max() < top - _THINNEST_TOPPING
    return bool(level > _LEVEL_TOP * np.ptp(line.real) and covers and between)


def _sheets(chains: list[Chain], size: float) -> list[_Found]:
    """The lines that may be a sheet, the longest first. Two that run side by side are its faces."""
    chains = sorted((c for c in chains if 3 < len(c.points) <= 2 * MOST_POINTS), key=lambda c: -c.length)
    chains = chains[:_MOST_TRIED]
    lines = [distinct(chain.points * size) for chain in chains]
    pending = [
        _Found(line[folds(line, _IN_LINE)], chain)
        for line, chain in zip(lines, chains, strict=True)
        if _HEIGHTS[0] <= np.ptp(line.imag) <= _HEIGHTS[1]
    ]
    found = []
    while pending:
        line, chain, _ = first = pending.pop(0)
        if chain.closed:
            found += [_Found(both[0], chain, both[1])] if (both := faces.of_outline(line)) else []
            continue
        for number, other in enumerate(pending):
            if both := faces.between(line, other.line):
                first = _Found(both[0], chain._replace(kinds=chain.kinds + other.chain.kinds), both[1])
                del pending[number]
                break
        found += [first] if len(line) > 3 else []
    return [one for one in found if not any(_is_slab_around(one.line, other.line) for other in found)]
