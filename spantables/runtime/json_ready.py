"""Answers as strict JSON holds them."""

import math
from typing import Any


def json_ready(value: Any) -> Any:
    """Tuples become lists, and a number that is not finite becomes None."""
    if isinstance(value, dict):
        return {key: json_ready(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [json_ready(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
