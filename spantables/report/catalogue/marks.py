"""The small signs beside a page's numbers, and the notes that explain them."""

from collections.abc import Iterator, Sequence
from string import ascii_lowercase, ascii_uppercase

import numpy as np

from spantables.mechanics.arrays import Array
from spantables.report.basis import RANGE_OF_NOTE
from spantables.report.catalogue import captions
from spantables.report.catalogue.results import Table
from spantables.report.labels import CASTING_MARKS, STATE_STYLES, note_text, sentence, state_name
from spantables.report.wording import Wording
from spantables.slabs.notes import FAULTS
from spantables.slabs.notes.verdict import MISPLACED_STEEL

CAMBER, RANGE_ENDS, CASTING = "↑", "+", "C"
_SIGNS = [sign * times for times in range(1, 12) for sign in "*†‡§¶#"]
_PLAIN_DASH = "cannot_carry_itself"  # the key says that a dash is too little load
_SAYS_WHERE = ("buckling_from_profile",)  # so it needs no sign in the cells
HAS_ITS_OWN_SIGN = "needs_camber"
_MAY_EMPTY = ("load_not_spread", *MISPLACED_STEEL)  # so they are marked on empty cells too


def printed_note(w: Wording, name: str) -> str:
    """Some notes tell a study's author which key to give. A catalogue's reader gets other words."""
    return w(key) if w.has(key := f"catalogue.note_{name}") else note_text(w, name)


class Marks:
    """A remark on every number of a page is said once, and gets no sign.

    `numbers` are the notes of the cells that print a number, and `dashes` those of the others.
    `of_spans` is for a page with spans for a load, whose lifting may be that of a shorter span.
    """

    def __init__(
        self,
        tables: Sequence[Table],
        numbers: Sequence[Array],
        dashes: Sequence[Array],
        *,
        of_spans: bool = False,
    ) -> None:
        self.of_spans = of_spans
        self.tables, self.w, self.bits = tables, tables[0].results.wording, tables[0].results.note_bits
        filled, empty = (np.unique(np.concatenate(group)).tolist() for group in (numbers, dashes))
        self.letters: dict[str, str] = {}
        self.reasons: dict[str, str] = {}
        self.remarks: dict[str, str] = {}
        codes, signs = iter(ascii_lowercase * 2), iter(_SIGNS)
        for name, bit in self.bits.items():
            among = filled + empty if name in (*FAULTS, *_MAY_EMPTY) else filled
            if name == HAS_ITS_OWN_SIGN or not any(holds := [note & bit for note in among]):
                continue
            if name not in FAULTS:
                self.remarks[name] = "" if all(holds) or name in _SAYS_WHERE else next(signs)
            elif name != _PLAIN_DASH or not filled:
                self.reasons[name] = next(codes)

    def letter(self, state: str) -> str:
        """It goes into the key once it has been asked for."""
        if state and state not in self.letters:
            usual = STATE_STYLES[state][0] if state in STATE_STYLES else CASTING_MARKS.get(state)
            taken = [*self.letters.values(), *(style[0] for style in STATE_STYLES.values())]
            free = (letter for letter in ascii_uppercase if letter not in (*taken, *CASTING_MARKS.values()))
            self.letters[state] = usual or next(free)
        return self.letters.get(state, "")

    def signs(self, note: int, *, filled: bool = True) -> str:
        found = [code for name, code in self.reasons.items() if note & self.bits[name]]
        found += [
            sign
            for name, sign in self.remarks.items()
            if note & self.bits[name] and (filled or name in _MAY_EMPTY)
        ]
        return "".join(found)

    def states(self) -> list[tuple[str, str]]:
        return [(letter, state_name(self.w, state)) for state, letter in self.letters.items()]

    def notes(self) -> Iterator[tuple[str, str]]:
        """Each sign with its sentence. What holds everywhere comes last, without one."""
        signed_first = sorted((self.reasons | self.remarks).items(), key=lambda pair: not pair[1])
        for name, sign in signed_first:
            text = sentence(printed_note(self.w, name))
            if name == "support_lifts" and self.of_spans:
                text = self.w("catalogue.may_lift")
            if name in RANGE_OF_NOTE:
                text = " ".join((text, *self._ranges(name)))
            yield sign, text

    def _ranges(self, name: str) -> list[str]:
        """What the tests or the fits cover, for each sheet that has this note."""
        noted = [table for table in self.tables if np.any(table["note"] & self.bits[name])] or self.tables
        found = {
            captions.name(table): RANGE_OF_NOTE[name](
                self.w, table.results.study, table.caption["thickness_mm"], table.grid.get("method")
            )
            for table in noted
        }
        if len(texts := set(found.values())) == 1:
            return list(texts)
        return [f"{sheet}: {text}" for sheet, text in found.items() if text]
