"""The table of bays: a row for each, and the runs that they make."""

import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from spantables.errors import SpantablesWarning
from spantables.inputs import INPUTS, LOAD, SPAN
from spantables.inputs.kinds import Names, Switch
from spantables.messages import Key, Message
from spantables.reading.text import excerpt
from spantables.study.floor.columns import OF_A_BAY, names_a_clear_span, option_meant
from spantables.study.floor.model import MOST_BAYS_OF_A_RUN, FloorBay, FloorRun
from spantables.study.floor.tables import Rows
from spantables.study.grid import read_grid
from spantables.study.model import Study
from spantables.study.thicknesses import input_named
from spantables.values.quantities import FROM_MM_OR_CM, Quantity
from spantables.values.units import us_keys

_SIZES = {"span_m": SPAN, "width_m": Quantity("m", 0.2, 200, FROM_MM_OR_CM), "load_kn_m2": LOAD}
_COUNT = Quantity("", 1, 10_000, whole=True)
_LONGEST_NAME = 60
_NO_RUN = ("-", "–", "—")


def name_key(name: object) -> str:
    """Names match in any case and spacing."""
    return " ".join(str(name).casefold().split())


class BayReader:
    def __init__(self, rows: Rows, studies: Sequence[Study]) -> None:
        self.rows, self.table, self.studies = rows, rows.table, studies
        own = {column.name for column in OF_A_BAY}
        self.inputs = sorted(self.table.present - own)
        is_clear = names_a_clear_span(rows.headers.get("span_m", ""))
        differs = any(study.grid["span_measure"] != "clear" for study in studies)
        self._of_the_headers = {"span_measure": "clear"} if is_clear and differs else {}
        self._changed: dict[Any, tuple[tuple[Study, ...], list[Message]]] = {}
        self.names: dict[str, int] = {}  # the row of each, even if it is at fault
        self.bays = {row: bay for row in range(len(self.table.rows)) if (bay := self._bay(row))}

    def _bay(self, row: int) -> FloorBay | None:
        name = self._name(row)
        span, width, load = (self.rows.value(row, column, kind) for column, kind in _SIZES.items())
        count, cells = self.rows.value(row, "count", _COUNT) or 1, self.table.rows[row]
        inputs = self._of_the_headers | {key: cells[key] for key in self.inputs if cells.get(key) is not None}
        key = tuple(inputs.items())
        if key not in self._changed:
            self._changed[key] = self._with_inputs(inputs)
        studies, problems = self._changed[key]
        self.rows.problems += [problem.at(self.table.places[row]) for problem in problems]
        if None in (name, span, width, load):
            return None
        inputs = {input_named(key, INPUTS): value for key, value in inputs.items()}
        return FloorBay(str(name), span, width, load, count, self.table.places[row], inputs, studies)

    def _name(self, row: int) -> str | None:
        if (cell := self.table.rows[row].get("bay")) is None:
            return None
        name = " ".join(str(cell).split())
        if len(name) > _LONGEST_NAME:
            problem = Message(
                "is longer than {most} characters; shorten it",
                "tem mais de {most} caracteres; encurte-o",
                most=_LONGEST_NAME,
            )
            self.rows.complain(row, "bay", problem)
        elif (first := self.names.setdefault(name_key(name), row)) != row:
            problem = Message(
                "'{name}' is also the name in row {line}; give each row its own",
                "'{name}' também é o nome da linha {line}; dê a cada linha um nome próprio",
                name=name,
                line=self.table.lines[first],
            )
            self.rows.complain(row, "bay", problem)
        return name

    def _as_typed(self, key: str, value: Any, study: Study) -> tuple[str, Any]:
        """As a [grid] would have it, so that a sheet in inches is found, and a message has those units."""
        if key in study.inputs and isinstance(kind := study.inputs[key].kind, Names):
            return key, option_meant(value, kind.options)
        typed = self.table.spelling.get(key)
        for us_key, unit in us_keys(key, study.inputs).items():
            if typed and unit == typed.unit:
                return us_key, float(f"{unit.from_si(value):.10g}")
        return key, value

    def _with_inputs(self, inputs: Mapping[str, Any]) -> tuple[tuple[Study, ...], list[Message]]:
        """Each study takes the inputs that its system has. One that no study has is refused."""

        def has(study: Study, key: str) -> bool:
            return input_named(key, study.inputs) in study.inputs

        found, problems = [], []
        for study in self.studies:
            own = dict(
                self._as_typed(key, value, study)
                for key, value in inputs.items()
                if has(study, key) or not any(has(other, key) for other in self.studies)
            )
            if own:
                written, unconverted = study.written.changed(own, study.context)
                grid, faults = read_grid(written, study.context)
                whose = (study.origin,) if len(self.studies) > 1 else ()
                problems += [_in_the_column(fault).at(*whose) for fault in (*unconverted, *faults)]
                study = replace(study, grid=grid, written=written)
            found.append(study)
        return tuple(found), problems

    def runs(self) -> list[FloorRun]:
        groups: dict[str | int, list[int]] = {}
        for row, cells in enumerate(self.table.rows):
            is_alone = cells.get("run") in (None, *_NO_RUN)
            groups.setdefault(row if is_alone else name_key(cells["run"]), []).append(row)
        return [self._run(rows, is_named=isinstance(key, str)) for key, rows in groups.items()]

    def _run(self, rows: list[int], *, is_named: bool) -> FloorRun:
        name = excerpt(str(self.table.rows[rows[0]]["run"]), _LONGEST_NAME) if is_named else ""
        answers = {
            row: answer
            for row in rows
            if self.table.rows[row].get("continuous") not in _NO_RUN
            and (answer := self.rows.value(row, "continuous", Switch()))
        }
        continuous = "yes" in answers.values()
        if continuous and len(rows) == 1:
            message = Message(
                "has no effect on a bay that is alone; give its neighbours the same {key:run}",
                "não tem efeito em um painel isolado; dê aos vizinhos o mesmo {key:run}",
            )
            warnings.warn(message.at(self.table.places[rows[0]], Key("continuous")), SpantablesWarning, 2)
        bays = {row: self.bays[row] for row in rows if row in self.bays}
        if len(rows) > 1 and bays:
            for row, column, problem in _faults_of_a_run(name, bays, answers, rows):
                self.rows.complain(row, column, problem)
        return FloorRun(name, tuple(bays.values()), continuous and len(rows) > 1)


def _in_the_column(problem: Message) -> Message:
    """A fault of a [grid] key, as one of the column of that name."""
    if not problem.path.startswith("grid."):
        return problem
    return problem.unplaced().at(Key(problem.path.removeprefix("grid.")))


def _faults_of_a_run(
    run: str, bays: Mapping[int, FloorBay], answers: Mapping[int, str], rows: Sequence[int]
) -> Iterator[tuple[int, str, Message]]:
    first, continuous = next(iter(bays.values())), "yes" in answers.values()
    if len(rows) > MOST_BAYS_OF_A_RUN:
        problem = Message(
            "run '{run}' has more than the limit of {most} bays; divide it",
            "a faixa '{run}' excede o limite de {most} painéis; divida-a",
            run=run,
            most=MOST_BAYS_OF_A_RUN,
        )
        yield rows[MOST_BAYS_OF_A_RUN], "run", problem
    for row, bay in bays.items():
        if continuous and answers.get(row) == "no":
            problem = Message(
                "is no, but another bay of run '{run}' has yes; give all the same, or start another run",
                "é não, mas outro painel da faixa '{run}' tem sim; informe o mesmo em todos, ou inicie outra "
                "faixa",
                run=run,
            )
            yield row, "continuous", problem
        if bay.count != first.count:
            problem = Message(
                "differs from that of {first}; it counts the whole of run '{run}', so give all its bays the "
                "same, and each span a row",
                "difere do de {first}; ele conta a faixa '{run}' inteira; informe o mesmo em todos os seus "
                "painéis, e uma linha para cada vão",
                first=first.name,
                run=run,
            )
            yield row, "count", problem
        if continuous and abs(bay.width_m - first.width_m) > 1e-6:
            problem = Message(
                "differs from that of {first}, so a part of the slab is not continuous; give that part a "
                "row outside run '{run}'",
                "difere do de {first}, e parte da laje não é contínua; dê a essa parte uma linha fora da "
                "faixa '{run}'",
                first=first.name,
                run=run,
            )
            yield row, "width_m", problem
        for key in bay.inputs.keys() | first.inputs.keys() if continuous else ():
            if INPUTS[key].before_curing and bay.inputs.get(key) != first.inputs.get(key):
                problem = Message(
                    "differs from that of {first}; a continuous slab has one section, so give the same, or "
                    "start another run",
                    "difere do de {first}; uma laje contínua tem uma só seção; informe o mesmo valor, ou "
                    "inicie outra faixa",
                    first=first.name,
                )
                yield row, key, problem
        if bay.inputs.get("cantilever_m") and row not in (rows[0], rows[-1]):
            problem = Message(
                "only the first and the last bay of a run can have an overhang; move it, or divide the run",
                "só o primeiro e o último painel de uma faixa podem ter balanço; mova-o, ou divida a faixa",
            )
            yield row, "cantilever_m", problem
        for key in ("slab_spans", "adjacent_span_ratio"):
            if bay.inputs.get(key, 1) != 1:
                problem = Message(
                    "in a run, the spans are those of its rows; empty this cell, and use {key:continuous}",
                    "em uma faixa, os vãos são os das suas linhas; esvazie a célula e use {key:continuous}",
                )
                yield row, key, problem
