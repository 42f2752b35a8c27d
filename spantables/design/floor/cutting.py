"""Cutting a run's sheets, forms or joists to length. Lengths are in m."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from spantables.errors import InputError, SpantablesWarning
from spantables.inputs import INPUTS
from spantables.messages import Amount, Flag, Key, Message
from spantables.study.floor.model import FloorBay, FloorRun
from spantables.study.grid import listed
from spantables.study.model import Study
from spantables.values.units import INCH

USUAL_BEARING_MM, USUAL_LONGEST_SHEET_M = 50.0, 12.0
_MOST_SPANS = 6  # under one sheet
_STEP = {"si": 0.01, "us": INCH / 1000}  # of a cut length


@dataclass(frozen=True)
class Supply:
    """How the floor is ordered. Without `bearing_mm` it is the one that the study is checked with."""

    bearing_mm: float | None = None
    longest_sheet_m: float = USUAL_LONGEST_SHEET_M
    waste: float = 0.0  # a share, of all that is not cut to length


class Piece(NamedTuple):
    """A sheet, a form or a joist."""

    bays: tuple[FloorBay, ...]
    length: float
    shares: tuple[float, ...]  # of the length, for each bay
    repeats: int = 1  # the like bays that it covers, where a row gives `deck_spans`


def _greatest(study: Study, key: str) -> float:
    return float(max(listed(study.grid.get(key, 0.0))))


def bearing_mm(study: Study, supply: Supply) -> float:
    """Never less than the checks count on."""
    checked = _greatest(study, "bearing_mm") or _greatest(study, "bearing_end_mm")
    checked = checked or getattr(study.product, "bearing_end_mm", None) or 0.0
    if supply.bearing_mm is None:
        return checked or USUAL_BEARING_MM
    return max(supply.bearing_mm, checked)


def warn_of_a_short_bearing(study: Study, supply: Supply) -> None:
    if supply.bearing_mm is not None and (used := bearing_mm(study, supply)) > supply.bearing_mm:
        message = Message(
            "{study} is checked with a bearing of {used}, so that is the one ordered",
            "{study} é verificado com apoio de {used}; por isso, é esse o apoio do pedido",
            study=study.origin,
            used=Amount(used, "mm"),
        )
        warnings.warn(message.at(Flag("bearing")), SpantablesWarning, stacklevel=2)


class Cutter:
    """For one run, in the system of the floor's study of that number."""

    def __init__(self, run: FloorRun, number: int, supply: Supply) -> None:
        self.run, self.number, self.supply = run, number, supply

    def _share(self, bay: FloorBay, ends: tuple[bool, bool]) -> float:
        """`ends` says at which of the bay's supports the piece ends."""
        study = bay.studies[self.number]
        support, bearing = _greatest(study, "support_width_mm") / 1000, bearing_mm(study, self.supply) / 1000
        is_clear = "clear" in listed(study.grid["span_measure"])
        if is_clear and not support:
            support = 2 * bearing
        length = bay.span_m if is_clear else bay.span_m - support
        for ends_here, overhang in zip(ends, self.run.overhangs(bay, self.number), strict=True):
            if overhang:
                length += overhang + (support if is_clear else support / 2)
            else:
                length += bearing if ends_here else support / 2
        return length

    def _piece(self, bays: Sequence[FloorBay], repeats: int = 1) -> Piece:
        shares = [self._share(bay, (bay is bays[0], bay is bays[-1])) for bay in bays]
        whole = sum(shares) + (repeats - 1) * self._share(bays[0], (False, False))
        # Every second of the like bays may be longer or shorter.
        whole += repeats // 2 * bays[0].span_m * (bays[0].inputs.get("adjacent_span_ratio", 1.0) - 1)
        step = _STEP[bays[0].studies[0].catalogue.units]
        length = round(math.ceil(whole / step - 1e-6) * step, 6)
        scale = length / repeats / sum(shares)
        return Piece(tuple(bays), length, tuple(share * scale for share in shares), repeats)

    def pieces(self) -> list[Piece]:
        """A sheet also ends where the run's width or its section changes."""
        bays = self.run.bays
        if bays[0].studies[self.number].is_ribbed:
            return [self._piece([bay]) for bay in bays]
        if len(bays) == 1:
            found = [self._piece(bays, spans := int(bays[0].inputs.get("deck_spans", 1)))]
            if bays[0].count % spans:
                message = Message(
                    "its sheets cover {spans} such bays, but {key:count} is {count}; whole sheets are "
                    "listed, and only this row's share of them is weighed and priced",
                    "suas chapas cobrem {spans} painéis iguais, mas {key:count} é {count}; a lista traz "
                    "chapas inteiras, e só a parte desta linha é pesada e orçada",
                    spans=spans,
                    count=bays[0].count,
                )
                warnings.warn(message.at(bays[0].place, Key("deck_spans")), SpantablesWarning, stacklevel=2)
        else:
            found = [piece for _, alike in groupby(bays, _section) for piece in self._best_cut(list(alike))]
        if faults := [self._too_long(piece) for piece in found if not self._fits(piece)]:
            raise InputError(*faults)
        return found

    def _fits(self, piece: Piece) -> bool:
        return piece.length <= self.supply.longest_sheet_m + 1e-9

    def _best_cut(self, bays: Sequence[FloorBay]) -> list[Piece]:
        """The fewest single spans, which need props soonest; then the fewest sheets; then the shortest."""

        def merit(cut: list[Piece]) -> tuple[int, int, float]:
            return sum(len(piece.bays) == 1 for piece in cut), len(cut), sum(p.length**2 for p in cut)

        def is_allowed(piece: Piece) -> bool:
            most = min(bay.inputs.get("deck_spans", _MOST_SPANS) for bay in piece.bays)
            return len(piece.bays) == 1 or (len(piece.bays) <= most and self._fits(piece))

        best: list[list[Piece]] = [[]]  # for the first so many bays
        for end in range(1, len(bays) + 1):
            lasts = {start: self._piece(bays[start:end]) for start in range(max(end - _MOST_SPANS, 0), end)}
            best.append(min(([*best[s], last] for s, last in lasts.items() if is_allowed(last)), key=merit))
        return best[-1]

    def _too_long(self, piece: Piece) -> Message:
        return Message(
            "needs a sheet of {length}, and the longest is {longest}; raise {flag}, or shorten the span",
            "exige uma chapa de {length}, e a mais longa tem {longest}; aumente {flag}, ou reduza o vão",
            length=Amount(piece.length, "m"),
            longest=Amount(self.supply.longest_sheet_m, "m"),
            flag=Flag("--longest-sheet"),
        ).at(piece.bays[0].place)


def _section(bay: FloorBay) -> object:
    return bay.width_m, {key: value for key, value in bay.inputs.items() if INPUTS[key].before_curing}
