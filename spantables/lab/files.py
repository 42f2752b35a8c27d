"""Reading bending tests, their records and bond curves from CSV or XLSX."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from spantables.errors import InputError
from spantables.lab import columns
from spantables.lab.bond_curves import StressSlipCurve
from spantables.lab.columns import GAGE
from spantables.lab.findings import Finding, listed
from spantables.lab.records import failure_load, first_slip_load
from spantables.lab.specimens import BendingTest, Record
from spantables.messages import File, Key, Message, message_of
from spantables.products import ranges
from spantables.products.library import user_path
from spantables.reading.frame_cells import Source
from spantables.reading.table import Table, match_layout, read_table
from spantables.reading.text import excerpt, refuse
from spantables.values import units
from spantables.values.names import choose, folded
from spantables.values.us_input import as_typed, explained

Row = dict[str, Any]

MOST_TESTS = 500
_EFFECTIVE_FOR_OVERALL = re.compile(r"(effective.d|altura.(útil|util|efetiva)|\bd_?[pf]?(\b|_))", re.I)
_LOADS_AGREE = 0.05
_OPTIONAL_GAUGES = tuple(replace(column, required=False) for column in columns.GAUGES)
_NEEDED_GAUGES = [column.name for column in columns.GAUGES if column.required]


def read_tests(paths: Sequence[Source]) -> tuple[list[BendingTest], list[Finding]]:
    """A file has a row for each test or, if it has the gauges' columns, a row for each reading."""
    tests: dict[str, BendingTest] = {}
    findings: list[Finding] = []
    for path in paths:
        table = _table_of_tests(path)
        if table.ignored:
            findings.append(Finding("ignored", file=path.name, names=listed(map(excerpt, table.ignored))))
        has_readings = table.present.issuperset(_NEEDED_GAUGES)
        names_repeat = len({row["specimen"] for row in table.rows}) < len(table.rows)
        if names_repeat and not has_readings and table.present.intersection(_NEEDED_GAUGES):
            missing = ", ".join(name for name in _NEEDED_GAUGES if name not in table.present)
            raise InputError(
                Message(
                    "this looks like a slip record, but lacks {missing}. Add that column.",
                    "parece um registro de deslizamento, mas falta {missing}. Acrescente essa coluna.",
                    missing=missing,
                ).at(path)
            )
        groups: dict[Any, list[Row]] = {}
        for row, line in zip(table.rows, table.lines, strict=True):
            placed = row | {"place": File(str(path), row=line), "spelling": table.spelling}
            groups.setdefault(row["specimen"] if has_readings else line, []).append(placed)
        problems: list[Message] = []
        for rows in groups.values():
            try:
                test = _test_of_readings(rows) if has_readings else _test_of_row(rows[0], path, findings)
                if test.name in tests:
                    raise InputError(
                        Message(
                            "specimen '{name}' is also at {place}. Give each test its own name (simulate "
                            "takes {flag:--name}).",
                            "o corpo de prova '{name}' também está em {place}. Dê a cada ensaio um nome "
                            "próprio (simulate aceita {flag:--name}).",
                            name=test.name,
                            place=tests[test.name].place,
                        )
                        .on_page(
                            "specimen '{name}' is also at {place}. Give each test its own name.",
                            "o corpo de prova '{name}' também está em {place}. Dê a cada ensaio um nome "
                            "próprio.",
                        )
                        .at(test.place)
                    )
                tests[test.name] = test
            except InputError as error:
                problems += [as_typed(problem, table.spelling) for problem in error.messages]
        refuse(problems, where=str(path))
        if len(tests) > MOST_TESTS:
            raise InputError(
                Message(
                    "more than {limit} tests. Calibrate one thickness at a time.",
                    "mais de {limit} ensaios. Calibre uma espessura por vez.",
                    limit=MOST_TESTS,
                ).at(path)
            )
    return list(tests.values()), findings


def holds_results(plan: Path) -> bool:
    """Whether a plan of tests has been filled in, or changed so much that nobody can tell."""
    if not os.path.isfile(plan):  # noqa: PTH113 (it never raises)
        return False
    wanted = [replace(column, required=False) for column in (*columns.SPECIMEN, columns.LOAD)]
    with suppress(InputError):
        return any(row["load_kn"] or row["slip_load_kn"] for row in read_table(plan, wanted).rows)
    return True


def read_bond_curve(path: Path, name: str | None) -> StressSlipCurve:
    """The file's only curve, or the one of that name."""
    curves = _rows_by_curve(path)
    if name not in curves and (name or len(curves) > 1):
        known = (
            Message("one of {names}", "um destes: {names}", names=listed(map(excerpt, curves)))
            if any(curves)
            else Message("no name: it has one curve", "sem nome: há uma só curva")
        )
        raise InputError(
            Message(
                "say which curve to use. Give {flag:--curve} {known}.",
                "diga qual curva usar. Informe {flag:--curve} {known}.",
                known=known,
            ).at(path)
        )
    return _curve(curves[name or next(iter(curves))], path)


def read_bond_curves(path: Path, thickness: float) -> list[tuple[float, StressSlipCurve]]:
    """That sheet's curves which have an L_s/d, each with it."""
    curves = [
        rows
        for rows in _rows_by_curve(path).values()
        if rows[0]["slenderness"] is not None
        and units.same_in_inches(rows[0]["thickness_mm"] or thickness, thickness)
    ]
    ratios = [rows[0]["slenderness"] for rows in curves]
    for ratio in ratios:
        try:
            columns.SLENDERNESS.check(ratio)
        except ValueError as error:
            raise InputError(message_of(error).at(path, Key("slenderness"))) from None
    return [(ratio, _curve(rows, path)) for ratio, rows in zip(ratios, curves, strict=True)]


def _rows_by_curve(path: Path) -> dict[str, list[Row]]:
    curves: dict[str, list[Row]] = {}
    for row in read_table(path, columns.BOND_CURVE).rows:
        curves.setdefault(str(row["curve"] or ""), []).append(row)
    return curves


def _curve(rows: list[Row], path: Path) -> StressSlipCurve:
    try:
        curve = StressSlipCurve(slip=[r["slip_mm"] for r in rows], stress=[r["stress_mpa"] for r in rows])
    except InputError as error:
        raise InputError(message_of(error).at(path)) from None
    try:
        ranges.BOND_STRESS.check(curve.peak_stress)
    except ValueError as error:
        raise InputError(
            Message(
                "the highest {key:stress_mpa}: {error}",
                "o maior {key:stress_mpa}: {error}",
                error=message_of(error),
            ).at(path)
        ) from None
    return curve


def _table_of_tests(path: Source) -> Table:
    wanted = (*columns.SPECIMEN, columns.LOAD, *columns.PLANNED, *_OPTIONAL_GAUGES)
    try:
        table = read_table(path, wanted)
    except InputError as error:
        # To rename that column, as the reader would advise, raises every bond value.
        problems = [
            Message(
                "this has the effective depth. Add the deck's centroid to it, and give that as "
                "{key:depth_mm}.",
                "a tabela traz a altura útil. Some a ela o centroide da fôrma e informe o resultado como "
                "{key:depth_mm}.",
            ).at(path)
            if problem.keys_named() == ["depth_mm"]
            and _EFFECTIVE_FOR_OVERALL.search(problem.fields.get("others", ""))
            else problem
            for problem in error.messages
        ]
        with suppress(InputError):
            if match_layout(path, {"tests": wanted, "record": columns.READINGS}) == "record":
                problems.append(
                    Message(
                        "or name this slip record in the record column of a table of tests.",
                        "ou cite este registro de deslizamento na coluna record de uma tabela de ensaios.",
                    ).at(path)
                )
        raise InputError(*problems) from None
    if not table.present & {"thickness_mm", "gage"}:
        raise InputError(
            Message(
                "no column {key:thickness_mm}. Add it, or gage.",
                "falta a coluna {key:thickness_mm}. Acrescente-a, ou gage.",
            ).at(path)
        )
    return table


def _test_of_row(row: Row, path: Source, findings: list[Finding]) -> BendingTest:
    test = _test(row)
    if not row["record"]:
        return test
    file = user_path(row["record"], path.parent)
    table = read_table(file, columns.READINGS)
    record = _record(
        [
            values | {"place": File(str(file), row=line)}
            for values, line in zip(table.rows, table.lines, strict=True)
        ]
    )
    recorded = failure_load(record, span=test.span, shear_span=test.shear_span)
    if abs(recorded / test.load - 1) > _LOADS_AGREE:
        loads = {"given_kn": round(test.load / 1e3, 2), "recorded_kn": round(recorded / 1e3, 2)}
        findings.append(Finding("loads_differ", name=test.name, **loads))
    return _with_record(test, record)


def _test_of_readings(rows: list[Row]) -> BendingTest:
    first = rows[0]
    if len(rows) == 1 and first["origin"] != columns.UNFINISHED:
        raise InputError(
            Message(
                "'{name}' has only one reading. Write a specimen's name alike in all its rows; for a row "
                "per test, remove the deflection and slip columns.",
                "'{name}' tem uma só leitura. Escreva o nome do corpo de prova igual em todas as suas "
                "linhas; para uma linha por ensaio, remova as colunas de flecha e de deslizamento.",
                name=excerpt(first["specimen"]),
            ).at(first["place"])
        )
    for row in rows:
        if changed := [column.name for column in columns.SPECIMEN if _differ(row, first, column.name)]:
            raise InputError(
                Message(
                    "{column} changes within the readings of '{name}'. Repeat the same value, or give each "
                    "specimen its own name.",
                    "{column} muda entre as leituras de '{name}'. Repita o mesmo valor, ou dê a cada corpo "
                    "de prova um nome próprio.",
                    column=Key(changed[0]),
                    name=excerpt(row["specimen"]),
                ).at(row["place"])
            )
    record = _record(rows)
    test = _test(first | {"load_kn": float(record.load.max()) / 1e3})
    load = failure_load(record, span=test.span, shear_span=test.shear_span)
    if load <= 0:
        raise InputError(
            Message(
                "the record starts beyond span/50. Zero the deflections, in {unit:mm}.",
                "o registro começa além de vão/50. Zere as flechas, em {unit:mm}.",
            ).at(test.place)
        )
    return _with_record(replace(test, load=load), record)


def _differ(row: Row, other: Row, name: str) -> bool:
    return row[name] != other[name] and not (
        isinstance(row[name], str) and folded(row[name]) == folded(other[name] or "")
    )


def _with_record(test: BendingTest, record: Record) -> BendingTest:
    slip_load = first_slip_load(record) if test.slip_load is None else test.slip_load
    return replace(test, record=record, slip_load=slip_load)


def _record(rows: list[Row]) -> Record:
    def readings(name: str) -> Any:
        for row in rows:
            if row[name] is None:
                raise InputError(
                    Message(
                        "{name} is empty. Fill it in, or delete the row.",
                        "{name} está vazio. Preencha-o, ou exclua a linha.",
                        name=Key(name),
                    ).at(row["place"])
                )
        return np.array([row[name] for row in rows])

    has_midspan = any(row["midspan_deflection_mm"] is not None for row in rows)
    record = Record(
        load=1e3 * readings("load_kn"),
        deflection_1=readings("deflection_1_mm"),
        deflection_2=readings("deflection_2_mm"),
        end_slip=readings("end_slip_mm"),
        midspan_deflection=readings("midspan_deflection_mm") if has_midspan else None,
    )
    for name, values in vars(record).items():
        if values is not None and values.max() < -values.min():
            raise InputError(
                Message(
                    "the record's {name} runs negative. Change its sign.",
                    "no registro, {name} fica negativo. Troque o sinal.",
                    name=name,
                ).at(rows[0]["place"])
            )
    return record


def _test(row: Row) -> BendingTest:
    place, problems = row["place"], []
    origin = _choice(row, "origin", columns.ORIGINS, columns.MEASURED)
    if origin == columns.UNFINISHED:
        raise InputError(
            Message(
                "this simulation did not converge or did not reach failure. Run it again.",
                "esta simulação não convergiu ou não chegou à ruptura. Execute-a de novo.",
            ).at(place)
        )
    row = row | {"thickness_mm": _thickness(row)}
    for name, quantity in columns.RANGES.items():
        try:
            if row[name] is not None:
                quantity.check(row[name])
        except ValueError as error:
            typed = row["spelling"].get(name)
            problems.append(explained(error, typed).at(place, Key(typed.key if typed else name)))
    refuse(problems, where=place)
    uniform = _choice(row, "loading", columns.LOADINGS, False)
    if len(row["specimen"]) > columns.LONGEST_NAME:
        problems.append(
            Message(
                "the specimen's name is too long. Shorten it to {limit} letters.",
                "o nome do corpo de prova é longo demais. Reduza-o a {limit} letras.",
                limit=columns.LONGEST_NAME,
            ).at(place)
        )
    if 2 * row["shear_span_mm"] > row["span_mm"]:
        problems.append(
            Message(
                "{key:shear_span_mm} is over half of {key:span_mm}. Measure it from the support.",
                "{key:shear_span_mm} excede a metade de {key:span_mm}. Meça-o a partir do apoio.",
            ).at(place)
        )
    if uniform and abs(4 * row["shear_span_mm"] / row["span_mm"] - 1) > 0.01:
        problems.append(
            Message(
                "under a uniform load, give a quarter of {key:span_mm} as {key:shear_span_mm}.",
                "sob carga uniforme, informe um quarto de {key:span_mm} como {key:shear_span_mm}.",
            ).at(place)
        )
    refuse(problems, where=place)
    return BendingTest(
        name=row["specimen"],
        place=place,
        thickness=row["thickness_mm"],
        span=row["span_mm"],
        shear_span=row["shear_span_mm"],
        overhang=row["overhang_mm"],
        width=row["width_mm"],
        depth=row["depth_mm"],
        self_weight=row["self_weight_kn_m2"] / 1e3,
        f_c=row["fc_mpa"],
        f_y=row["fy_mpa"],
        load=1e3 * row["load_kn"],
        rig_weight=1e3 * (row["rig_weight_kn"] or 0.0),
        slip_load=None if row["slip_load_kn"] is None else 1e3 * row["slip_load_kn"],
        uniform=uniform,
        simulated=origin == columns.SIMULATED,
        spelling=row["spelling"] | ({} if row["gage"] is None else {"thickness_mm": GAGE}),
    )


def _thickness(row: Row) -> float:
    """Makers print a gage's thickness beside it, so the two may agree."""
    place, given = row["place"], row["thickness_mm"]
    if row["gage"] is None:
        if given is None:
            raise InputError(
                Message(
                    "{key:thickness_mm} is empty. Fill it in, or delete the row.",
                    "{key:thickness_mm} está vazio. Preencha-o, ou exclua a linha.",
                ).at(place)
            )
        return given
    try:
        steel = units.gage_thickness(row["gage"])
    except ValueError as error:
        raise InputError(message_of(error).at(place, Key("gage"))) from None
    if given is not None and not units.same_in_inches(given, steel):
        raise InputError(
            Message(
                "gage and {key:thickness_mm} disagree. Keep one of them.",
                "gage e {key:thickness_mm} não concordam. Mantenha um deles.",
            ).at(place)
        )
    return steel


def _choice(row: Row, name: str, meanings: Mapping[str, Any], default: Any) -> Any:
    try:
        return meanings[choose(row[name], meanings)] if row[name] else default
    except ValueError as error:
        raise InputError(message_of(error).at(row["place"], Key(name))) from None
