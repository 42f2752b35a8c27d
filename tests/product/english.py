"""The English templates in the source: `python -m tests.product.english` lists those without Portuguese."""

import ast
import re
import tomllib

from tests.support import ROOT

PACKAGE = ROOT / "spantables"
TRANSLATIONS = PACKAGE / "messages/pt.toml"
# Calls and arguments whose text is a label of stored data, a citation, a pattern or the command line's help.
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
}
_PROSE = re.compile(r"(?<![\w./-])[A-Za-z][a-z]*[,;:.]? (?:\{\}[,;:]? )*[a-z]{2,}(?![\w/=(-])")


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


def templates():
    """By the file that holds each."""
    return {
        template(text): path.relative_to(PACKAGE).as_posix()
        for path in sorted(PACKAGE.rglob("*.py"))
        for text in _texts(ast.parse(path.read_text(encoding="utf-8")))
        if _PROSE.search(template(text))
    }


def translations():
    return tomllib.loads(TRANSLATIONS.read_text(encoding="utf-8"))


if __name__ == "__main__":
    known = translations()
    print(*(f"{path}: {text!r}" for text, path in templates().items() if text not in known), sep="\n")
