"""The refusals of input that could be read, but only by a guess that would sway the fit."""

from collections.abc import Sequence


class UnclearInput(ValueError):
    """A file or a window leaves open something that the fit depends on. The message says how to settle it."""

    def __str__(self) -> str:
        return str(self.args[0])  # a subclass has more, which pickle needs


class UnclearDegrees(UnclearInput):
    """The numbers may be degrees or lengths, so `read_points` needs `degrees`, or `read_window` a `unit`."""


class PooledPatterns(UnclearInput):
    """The rows hold several patterns laid over each other, so `read_points` needs `where`.

    Args:
        message: what to tell the user.
        column: the label of the column that tells the patterns apart, kept as `column`.
        choices: its values, kept as the tuple `choices`.
    """

    def __init__(self, message: str, column: str, choices: Sequence[str]) -> None:
        super().__init__(message, column, tuple(choices))
        self.column, self.choices = column, tuple(choices)


class ThirdCoordinate(UnclearInput):
    """The points fill a volume, so `read_points` flattens them only if it is given their `columns`."""

    def __init__(self, message: str, columns: Sequence[str]) -> None:
        super().__init__(message, tuple(columns))
        self.columns = tuple(columns)
