"""The clause tables against the code: nothing is left out or made up, and the standing is the same."""

import inspect
import pkgutil
import re
import tomllib
from functools import cache
from importlib import import_module
from importlib.resources import files
from typing import NamedTuple

import pytest

import spantables
from spantables import codes
from spantables.codes.clause import PROPOSAL
from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.slabs.deck import STANDARDS
from tests.support import DRAWN_DECK, ROOT, deck_study, trussed_study
from tests.validation.ribs import joist_study

pytestmark = pytest.mark.filterwarnings("ignore::spantables.SpantablesWarning")
MODULES = {module.name for module in pkgutil.iter_modules(codes.__path__)} - {"clause", "editions"}
EVERY_OPTION = {
    "bar_count": 1,
    "stud_count": 1,
    "slab_spans": 2,
    "top_steel_mm2_m": 400,
    "deck_spans": 2,
    "fire_minutes": 60,
    "fire_insulation": "both",
    "min_frequency_hz": 4,
    "concrete_density_kg_m3": 1800,
    "method": "psc",
}


class Row(NamedTuple):
    cites: set[tuple[str, str]]
    rule: str
    names: list[str]
    verified: str
    standing: str


def citation(text):
    """The standard without its edition, and each clause. Annex N of NBR 8800:2024 is filed under Q."""
    standard, _, clauses = text.partition(", ")
    return {
        (standard.split(":")[0], re.sub(r"^N\.", "Q.", clause)) for clause in re.split(", | and ", clauses)
    }


def full_name(name, module):
    if name.split(".")[0] in MODULES:
        return f"spantables.codes.{name}"
    return f"spantables.{name}" if re.match(r"[a-z]+\.", name) else f"spantables.{module}.{name}"


@cache
def rows():
    found = []
    pages = (path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("docs/clauses/*.md")))
    for section in (section for page in pages for section in page.split("\n## ")[1:]):
        module = re.search(r"^In `([\w.]+)`", section, re.MULTILINE)
        standard = f"{section.split(':')[0]}, " if module else ""
        table = [line[2:-2].split(" | ") for line in section.splitlines() if line.startswith("| ")]
        if table[0][-1] == "Confirmed":
            for clause, rule, functions, verified, standing in table[1:]:
                names = [full_name(name, module and module[1]) for name in re.findall("`(.+?)`", functions)]
                found.append(Row(citation(standard + clause), rule, names, verified, standing))
    return found


def cited_with(standing):
    return {cite for row in rows() if row.standing == standing for cite in row.cites}


@cache
def printed():
    """What each check of a calculation sheet cites, and whether it is printed as confirmed."""
    studies = []
    for code, edition in EDITIONS.items():
        if "deck" in edition.systems:
            options = ({}, EVERY_OPTION, {"point_load_kn": 2}, {"formwork_only": True, "bar_count": 1})
            options += ({"cantilever_m": 0.6, "top_steel_mm2_m": 400},)
            taken = [grid for grid in options if grid.keys() <= inputs_of(code).keys()]
            studies += [deck_study(code, DRAWN_DECK, **grid) for grid in (*taken, {"deck_spans": 2})]
        else:
            options = ({}, {"shear_model": "diagonals", "truss_shares_load": "yes", "span_m": 1.5})
            studies += [trussed_study(code, **grid) for grid in options]
    studies.append(joist_study(camber_ratio=350, slab_spans=2, slab_redistribution=0.1))
    studies += [
        joist_study(point_load_kn=2),
        deck_study() | {"opening": [{"length_mm": 400, "width_mm": 400}]},
    ]
    checks = (check for study in studies for check in spantables.check(study, 1.0)["checks"])
    return {(check["clause"], check["confirmed"]) for check in checks}


def cited_by(reference):
    return {cite for part in reference.split("; ") for cite in citation(part)}


@pytest.mark.parametrize("module", sorted(MODULES))
def test_every_public_function_is_listed(module):
    """A class is listed whole, or method by method."""
    listed, path = {name for row in rows() for name in row.names}, f"spantables.codes.{module}"
    needed = set()
    for name, member in vars(import_module(path)).items():
        defined_here = callable(member) and getattr(member, "__module__", None) == path
        if not defined_here or name[0] == "_" or f"{path}.{name}" in listed:
            continue
        methods = vars(member).items() if inspect.isclass(member) else ()
        needed |= {
            f"{path}.{name}.{method}"
            for method, value in methods
            if method[0] != "_" and (inspect.isfunction(value) or isinstance(value, property))
        } or {f"{path}.{name}"}
    assert needed - listed == set()


def test_every_row_names_functions_and_tests_that_exist():
    tests = {path.name for path in (ROOT / "tests").rglob("test_*.py")}
    for row in rows():
        assert row.names and row.standing in ("yes", "no", "no †"), row
        for name in row.names:
            pkgutil.resolve_name(name)
        for entry in row.verified.split("; "):
            kind, test = entry.split(", ")
            assert kind in ("published", "library", "scalar", "worked") and test.strip("`") in tests, row


def test_the_sheets_here_print_every_clause_of_the_deck_standards():
    declared = {clause.reference for standard in STANDARDS.values() for clause in standard.clauses.values()}
    shown = {cite for reference, _ in printed() for cite in cited_by(reference)}
    assert {cite for reference in declared for cite in cited_by(reference)} <= shown


def test_each_printed_clause_has_a_row_and_a_confirmed_one_unless_it_has_a_dagger():
    for reference, confirmed in printed():
        listed = cited_with("yes") | (set() if confirmed else cited_with("no †"))
        assert cited_by(reference) <= listed, reference


def test_the_daggers_of_the_sheets_are_those_of_the_table():
    clauses, marked = [standard.clauses for standard in STANDARDS.values()], set()
    spreading = {own["spreading"].reference for own in clauses if "spreading" in own}
    spreading.add(PROPOSAL.reference)
    for reference in (reference for reference, confirmed in printed() if not confirmed):
        # A point load adds the effective width's clause, and so its dagger, to every check that it enters.
        last = reference.split("; ")[-1]
        cites = cited_by(last if last in spreading else reference)
        assert cites & cited_with("no †"), reference
        marked |= cites
    assert cited_with("no †") - marked == set()


def test_the_calibration_report_names_each_rule_that_is_not_confirmed():
    text = files("spantables.report").joinpath("text/lab.toml").read_text(encoding="utf-8")
    sentence = tomllib.loads(text)["method_standing"][0]
    for row in rows():
        if row.standing != "yes" and any("annex_b" in name for name in row.names):
            assert row.rule.split(":")[0].lower() in sentence
