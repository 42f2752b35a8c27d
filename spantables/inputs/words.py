"""Each input's name and meaning, and the names of its options, from `words.toml`."""

import tomllib
from functools import cache
from pathlib import Path


@cache
def words() -> dict[str, dict[str, list[str]]]:
    """English and Portuguese, as the reports' topics `inputs`, `meanings` and `values`."""
    tables = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    options = tables.pop("options")
    meanings = {
        key + field.removeprefix("meaning"): texts
        for key, table in tables.items()
        for field, texts in table.items()
        if field != "name"
    }
    return {
        "inputs": {key: table["name"] for key, table in tables.items()},
        "meanings": meanings,
        "values": options,
    }
