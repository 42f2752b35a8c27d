"""Imports flow one way, and every text that the reports ask for exists in both languages."""

import ast
import re
import string
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter

import pytest

from spantables.codes.editions import EDITIONS
from spantables.inputs import inputs_of
from spantables.report import wording
from spantables.slabs import deck, notes, ribbed
from tests.support import ROOT

PACKAGE = ROOT / "spantables"
ROOMS = {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
FOR_ALL = {"messages", "values", "runtime"}
TOPICS = {
    name: wording.topic(name)
    for name in ("statements", *(path.stem for path in (PACKAGE / "report/text").glob("*.toml")))
}


def allowed_imports():
    page = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    allowed = {}
    for room, cell in re.findall(r"^\| `(\w+)` \|[^|]+\|([^|]*)\|$", page, re.M):
        named = set(re.findall(r"`(\w+)`", cell))
        allowed[room] = (ROOMS - named if cell.strip().startswith("all") else named) - {room}
        allowed[room] |= FOR_ALL & {"messages"} - {room} if room in FOR_ALL else FOR_ALL
    return allowed


def rooms_imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), f"{path} has a relative import"
            for alias in node.names:
                top, *rest = ".".join(filter(None, (getattr(node, "module", ""), alias.name))).split(".")
                yield from (name for name in rest[:1] if top == "spantables" and name in ROOMS)


def modules_imported_by(path, modules):
    """Imports inside functions and under TYPE_CHECKING count too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in modules else node.module for name in names)


def import_order(package):
    paths = {path.relative_to(package.parent).with_suffix(""): path for path in package.rglob("*.py")}
    modules = {".".join(name.parts).removesuffix(".__init__"): path for name, path in paths.items()}
    imports = {name: set(modules_imported_by(path, modules)) - {name} for name, path in modules.items()}
    return list(TopologicalSorter(imports).static_order())


def test_no_modules_import_each_other_in_a_circle():
    order = import_order(PACKAGE)
    assert order.index("spantables.errors") < order.index("spantables.api.catalogue")


@pytest.mark.parametrize("guard", ["def later():", "if TYPE_CHECKING:"])
def test_a_circle_is_found_wherever_its_import_stands(tmp_path, guard):
    (package := tmp_path / "ring").mkdir()
    (package / "__init__.py").write_text("from ring.a import A")
    (package / "a.py").write_text("from ring import b")
    (package / "b.py").write_text(f"{guard}\n    from ring import A")
    with pytest.raises(CycleError):
        import_order(package)


def test_the_documented_imports_cover_every_package_and_have_no_cycle():
    assert set(TopologicalSorter(allowed_imports()).static_order()) == ROOMS


@pytest.mark.parametrize("room", sorted(ROOMS))
def test_a_package_imports_only_what_it_may(room):
    for path in (PACKAGE / room).rglob("*.py"):
        assert set(rooms_imported_by(path)) <= {room, *allowed_imports()[room]}, path


def test_the_modules_that_all_may_import_depend_on_messages_alone():
    assert {room for path in PACKAGE.glob("[a-z]*.py") for room in rooms_imported_by(path)} == {"messages"}


def test_the_command_line_loads_no_heavy_library():
    program = "import sys, spantables.cli; print(*{'numpy', 'pydantic', 'reportlab'} & set(sys.modules))"
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert (done.stdout.strip(), done.returncode) == ("", 0)


def test_both_languages_have_every_text_with_the_same_fields():
    for name, entries in TOPICS.items():
        for key, (english, portuguese) in entries.items():
            fields = [
                {part[1] for part in string.Formatter().parse(text)} - {None}
                for text in (english, portuguese)
            ]
            assert portuguese and fields[0] == fields[1], f"{name}.{key}"


def test_every_text_that_the_code_names_exists():
    wanted = {
        f"inputs.{name}"
        for code, e in EDITIONS.items()
        for system in e.systems
        for name in inputs_of(code, system)
    }
    wanted |= {f"cell_notes.{name}" for name in notes.NOTES}
    wanted |= {f"states.{rule.limit_state}" for rule in (*deck.RULES, *ribbed.RULES)}
    for path in PACKAGE.rglob("*.py"):
        wanted |= set(
            re.findall(r"""\b(?:w|wording)\(\s*["'](\w+\.\w+)["']""", path.read_text(encoding="utf-8"))
        )
    assert len(wanted) > 300
    assert not [key for key in wanted if not wording.Wording().has(key)]
