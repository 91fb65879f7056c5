"""JSON for the browser."""

import json
from typing import Any

import numpy as np


def dumps(message: object) -> str:
    """Arrays become lists, with null for what is not finite. `<` is escaped, so the text is safe in a <script>."""
    return json.dumps(message, default=_plain, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype.kind == "f":
        return np.where(np.isfinite(value), value, None).tolist()  # type: ignore[call-overload]
    return value.tolist()
