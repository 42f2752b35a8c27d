"""The English templates in the source: `python -m tests.product.english` lists those without Portuguese."""

import ast
import re
import tomllib
from functools import cache

from tests.support import ROOT

PACKAGE = ROOT / "spantables"
TRANSLATIONS = PACKAGE / "messages/pt.toml"
# Answers on standard output, names of columns, the engine's labels of stored data, and replies to strangers.
_OTHER_FILES = (
    "__init__.py",
    "cli/__init__.py",
    "lab/columns.py",
    "slabs/",
    "sweep/workers.py",
    "web/guard.py",
)
# Calls whose text is a label of stored data, a citation, a pattern, the command line's help or our own fault.
_OTHER_CALLS = {
    "Clause",
    "labels",
    "_states",
    "compile",
    "fullmatch",
    "match",
    "search",
    "sub",
    "Option",
    "Argument",
    "TypeError",
}
_PROSE = re.compile(r"(?<![\w./-])[A-Za-z][a-z]*[,;:.]? (?:\{\}[,;:]? )*[a-z]{2,}(?![\w/=(-])")
_SENTENCE = re.compile(r"^[A-Z`]|[;:.]|\{\}")  # a bare phrase in lower case is a label
_OTHER_TEXTS = {
    " for the {} mm sheet",  # a joint
    "  The section is a stand-in, not the maker's drawing.",
    "    critical moments: {}",
    "bend_radius_mm and bearing_{}_mm and no {}_reaction_kn_m",
    "N each",
    "Vt / (b dp), {}",
    "lines of props at the longest span; -1 not checked, or no span",
}


def _texts(node):
    if isinstance(node, ast.Assert) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)):
        return
    if (
        isinstance(node, ast.Call)
        and getattr(node.func, "attr", getattr(node.func, "id", "")) in _OTHER_CALLS
    ):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        yield node.value
    elif isinstance(node, ast.JoinedStr):
        yield "".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)
        for part in node.values:
            yield from _texts(part.value) if isinstance(part, ast.FormattedValue) else ()
    else:
        for child in ast.iter_child_nodes(node):
            yield from _texts(child)


def template(text):
    """Without the place that starts it, as in "{}: grid.{}: ", which needs no translation."""
    return re.sub(r"^(?:(?:--)?[\w.\[\]{}-]+(?: \{\})?: )+", "", text)


@cache
def every_text():
    """By the file that holds each."""
    return {
        template(text): path.relative_to(PACKAGE).as_posix()
        for path in sorted(PACKAGE.rglob("*.py"))
        for text in _texts(ast.parse(path.read_text(encoding="utf-8")))
    }


def templates():
    return {
        text: path
        for text, path in every_text().items()
        if _PROSE.search(text) and _SENTENCE.search(text) and not text.startswith("<")
        if not path.startswith(_OTHER_FILES) and text not in _OTHER_TEXTS
    }


@cache
def translations():
    return tomllib.loads(TRANSLATIONS.read_text(encoding="utf-8"))["templates"]


if __name__ == "__main__":
    known = translations()
    print(*(f"{path}: {text!r}" for text, path in templates().items() if text not in known), sep="\n")
