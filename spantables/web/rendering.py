"""The page's templates."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from spantables.report.wording import Wording
from spantables.web.form.field import Field, path_of
from spantables.web.remarks import Remark

_MOST_ROWS = 3000
_rows: dict[tuple[Any, ...], Markup] = {}


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=PackageLoader("spantables.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    templates.globals |= {"field_row": _field_row, "path_of": path_of}
    return templates


def rendered(template: str, **values: Any) -> str:
    return _templates().get_template(f"{template}.html").render(values)


def _field_row(field: Field, own: tuple[Remark, ...], w: Wording) -> Markup:
    """An edit changes one or two of some 150 rows, so each is rendered once."""
    if (row := _rows.get(key := (field.look(), own, w))) is None:
        if len(_rows) > _MOST_ROWS:
            _rows.clear()
        row = _rows[key] = Markup(rendered("field", field=field, own=own, w=w))
    return row
