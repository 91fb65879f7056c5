"""Which steps to export, from what people type."""

import re
import sys

from ..state import fields, limits, readers

Steps = tuple[int, ...] | range
"""Numbers of points placed. A lone range stays a `range`, since an animation can play one."""

ALL = range(sys.maxsize)  # a random count is known only once the sample is drawn

_DASH = re.compile(r"\s*(?:[-–−]|\.\.)\s*")


def read(text: str) -> Steps:
    """Steps such as `all`, `0-9`, `1,4,7` or `0-3 9`. Blank text gives none."""
    if text.strip().lower() == "all":
        return ALL
    parts = [_part(part) for part in re.findall(r"[^\s,;]+", _DASH.sub("-", " ".join(text.split())))]
    if (count := sum(map(len, parts))) > limits.LAST_STEP + 1:
        raise readers.FieldError(f"at most {limits.LAST_STEP + 1:,} steps can be listed, not {count:,}")
    if len(parts) == 1 and count > 1:
        return parts[0]
    return tuple(step for part in parts for step in part)


def _part(text: str) -> range:
    ends = text.split("-")
    if len(ends) > 2 or not all(re.match(r"\+?\d", end) for end in ends):
        raise readers.FieldError(
            f"steps must be all, a range such as 0-9 or a list such as 1,4,7, not {readers.shown(text)}"
        )
    first, last = fields.read("step", ends[0]), fields.read("step", ends[-1])
    if first > last:
        raise readers.FieldError(f"a range must run upwards, as in {last}-{first}, not {readers.shown(text)}")
    return range(first, last + 1)


def label(steps: Steps) -> str:
    """The steps as part of a file's name."""
    if steps == ALL:
        return "all"
    if isinstance(steps, range) or len(steps) > limits.STRIP_FRAMES:
        return f"{steps[0]}-to-{steps[-1]}"
    return "-".join(map(str, steps))
