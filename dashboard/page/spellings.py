"""How a link may spell each setting, for the exported files that read their own address with `spellings.js`."""

from typing import Any

from ..state import fields, readers
from ..state.declaration import Choice, Flag, Kind, Numbers, OrNone, Real, Whole
from ..state.settings import DECLARED


def spellings() -> dict[str, Any]:
    """The names, words, patterns and ranges that `fields.read` goes by."""
    patterns = {name.lower(): getattr(readers, name).pattern for name in ("NUMBER", "GROUPED", "EXACT", "AMBIGUOUS")}
    return patterns | {
        "names": fields.NAME_SPELLINGS,
        "ignored": readers.IGNORED_IN_CHOICES.pattern,
        "synonyms": readers.SYNONYMS,
        "settings": {name: _rule(setting.kind) for name, setting in DECLARED.items()},
    }


def _rule(kind: Kind) -> dict[str, Any]:
    match kind:
        case Choice():
            return {"choices": {readers.plain_spelling(option): option for option in kind.options}}
        case Flag():
            return {"flags": readers.FLAGS}
        case Whole():
            return {"whole": [str(kind.low), str(kind.high)]}  # a seed has more digits than a JavaScript number
        case Real():
            return {"real": [kind.low, kind.high]}
        case Numbers():
            return {"numbers": [[part.low, part.high] for part in kind.parts.values()]}
        case OrNone():
            return _rule(kind.kind) | {"optional": True}
    return {}
