"""JSON for the browser."""

from typing import Any

import msgspec


def dumps(value: object) -> str:
    """`value` as JSON, with null for a number that is not finite. `<` is escaped, so it is safe in a <script>."""
    return msgspec.json.encode(value, enc_hook=_listed).decode().replace("<", "\\u003c")


def plain(value: object) -> Any:
    """`value` with its structs as dictionaries and its arrays as lists."""
    return msgspec.to_builtins(value, enc_hook=_listed)


def _listed(value: Any) -> Any:
    return [value.real, value.imag] if isinstance(value, complex) else value.tolist()
