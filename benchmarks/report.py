"""Timing, and the rows of a table."""

import time
from statistics import median

HEADER = ("what", "measured", "baseline", "ratio", "target", "met")


def seconds(action):
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def side_by_side(ours, baseline, repeats):
    """Median seconds of each, taken in turns so that a busy spell hits both."""
    pairs = [(seconds(ours), seconds(baseline)) for _ in range(repeats)]
    return [median(times) for times in zip(*pairs, strict=True)]


def duration(value):
    return f"{value:.2f} s" if value >= 1 else f"{1000 * value:.3g} ms"


def verdict(met):
    return "yes" if met else "**no**"


def faster(what, ours, baseline, target):
    ratio = baseline / ours
    return what, duration(ours), duration(baseline), f"{ratio:.1f}× faster", f"≥ {target}×", verdict(ratio >= target)


def within(what, ours, baseline, target):
    ratio = ours / baseline
    return what, duration(ours), duration(baseline), f"{ratio:.2f}× the time", f"≤ {target}×", verdict(ratio <= target)


def at_most(what, value, limit, unit=""):
    return what, f"{value:,.0f} {unit}".strip(), "", "", f"≤ {limit:,} {unit}".strip(), verdict(value <= limit)


def holds(what, true):
    return what, "yes" if true else "no", "", "", "yes", verdict(true)


def noted(what, *cells):
    """A row with no target."""
    return what, *cells, *[""] * (len(HEADER) - 1 - len(cells))
