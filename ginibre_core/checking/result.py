"""What `check_samples` found, and how it is printed."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass

from ..ginibre.models import Model

LEVEL = 0.01

_WIDTH = 100


@dataclass(frozen=True)
class Outcome:
    """One of the tests of `check_samples`.

    Attributes:
        p_value: it already allows for the other tests, so it is compared with 0.01 as it stands.
        finding: if it failed: what was seen, and in which direction.
    """

    p_value: float
    finding: str = ""

    @property
    def passed(self) -> bool:
        """Whether `p_value` is above 0.01."""
        return self.p_value > LEVEL


@dataclass(frozen=True, eq=False, repr=False)
class Check:
    """The result of `check_samples`. Print it for a report. It is true if it passed.

    Attributes:
        model: the process that the samples were tested against.
        count: how many samples were tested.
        tests: an `Outcome` by name: "support", "count", "radii", "angles" and "close pairs", and "independence" if
            that failed.
        caveat: what so few samples could have missed; empty if they are enough.
        causes: if it failed: any that a test confirms: another model, a scale, the real axis or dependent samples.
    """

    model: Model
    count: int
    tests: Mapping[str, Outcome]
    caveat: str
    causes: tuple[str, ...] = ()

    @property
    def cause(self) -> str:
        """The first of `causes`; empty if there is none."""
        return self.causes[0] if self.causes else ""

    @property
    def p_value(self) -> float:
        """The least of the tests' p-values. For a right sampler it is below p with a chance of at most p."""
        return min(test.p_value for test in self.tests.values())

    @property
    def passed(self) -> bool:
        """Whether every test passed. A right sampler fails at most once in 100 times."""
        return self.p_value > LEVEL

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        samples = f"{self.count:,} sample{'s' * (self.count != 1)}"
        name = type(self.model).__name__ if type(self.model).__repr__ is object.__repr__ else repr(self.model)
        lines = [f"{'Passed' if self.passed else 'FAILED'}: {samples} against {name}, at the 1% level."]
        lines += [wrapped(f"Cause: {cause}") for cause in self.causes]
        for label, test in self.tests.items():
            lines.append(f"  {label:<12} {'passed' if test.passed else 'FAILED'}  {_chance(test.p_value)}")
            if not test.passed:
                lines.append(wrapped(test.finding, 6))
        if self.passed and self.caveat:
            lines.append(wrapped(self.caveat))
        return "\n".join(lines)


def _chance(p: float) -> str:
    return "p < 1e-09" if p < 1e-9 else f"p = {p:.2g}"


def wrapped(text: str, indent: int = 0) -> str:
    """`text` in lines of the report's width."""
    return textwrap.fill(text, _WIDTH, initial_indent=" " * indent, subsequent_indent=" " * indent)
