"""Split text into rows of cells, at whichever separator makes the most sense of it."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice

from . import limits, names, numerals
from .errors import UnclearInput
from .layout import find_table
from .table import NoPoints, Row, Table, holds_point, spread

_SPACES = " "
_SEPARATORS = ("\t", ";", ",", "|", _SPACES)
_REMARKS = ("#", "%", "//")
_EMPTY_ROW = re.compile(r'^(?:[ \t,;|]|"")++$', re.M)  # a spreadsheet writes one for each row that was ever used
_PROSE = re.compile(r"\s*+(?:#+|%+|//) ")
_INNER_COMMA = re.compile(r",\d")
_FIRST_LINES = 30
_SNIFFED_LENGTH = 5_000
_SNIFFED_TOTAL = 50_000
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+)')
_TRAILING_COMMENT = re.compile(r"(?<=\d)[ \t]+#\s.*")
_IMAGINARY = re.compile(r"[\d.](?:im|i|j)\b")
_OPENING = re.compile(r"\s*(?:\w+ *= *)?(?:[\w.{}]*\(?\[)")
_ARRAY = re.compile(r"\s*+(?:\w++ *= *)?(?:(?:np\.)?array)?([(\[{][-+.,;\deE\s()\[\]{}]*+)")
_BRACKETED_NEGATIVE = re.compile(r"\)[,;\s]++[-\d.]")
_BETWEEN_ROWS = re.compile(r"[)\]}][\s,;)\]}]*+")
_SCALE_FACTOR = re.compile(r"^ *(1\.0e[-+]\d+) \*$", re.M)
_WRAPPED = re.compile(r"^ *(Columns 1 (?:through|and) \d+):? *$", re.M)


def read_text(text: str) -> Table:
    """The table in `text`, which has one point a line or is a printed array; or a ValueError."""
    limits.check(text.count("\n"), limits.LAST_LINE, "lines")
    text = _EMPTY_ROW.sub("", text)
    filled = sum(1 for _ in islice(re.finditer(r"\S.*", text), 2 * limits.MAX_ROWS))
    limits.check(filled, limits.MAX_ROWS, "rows", limits.SPARE_ROWS)
    if scale := _SCALE_FACTOR.search(text[:_SNIFFED_LENGTH]):
        raise ValueError(f"these numbers were printed rounded, under a factor of {scale[1]}; save them to a file")
    if wrapped := _WRAPPED.search(text[:_SNIFFED_LENGTH]):
        raise ValueError(
            f"this printout is wrapped, under headings such as “{wrapped[1]}”; "
            "print one point a line, as z(:) does, or save the points to a file"
        )
    if _IMAGINARY.search(text[:_SNIFFED_LENGTH]):
        text = numerals.closed_up(text)
        if listing := _complex_list(text):
            return find_table(listing, "item")
    lines = _without_brackets(_TRAILING_COMMENT.sub("", text)).split("\n", limits.LAST_LINE)
    sample = [line[:_SNIFFED_LENGTH] for line in _telling(lines)]
    sample = sample[:: 1 + sum(map(len, sample)) // _SNIFFED_TOTAL]
    in_cells = _spaces_are_in_cells(sample)
    separator = _separator(sample, in_cells)
    if separator != _SPACES:
        limits.check(text.count(separator), limits.MAX_CELLS, "cells")
    try:
        table = find_table(_split(lines, separator), "line", spaced=separator == _SPACES)
    except NoPoints as error:
        raise (UnclearInput(str(error)) if in_cells else error) from None
    table.decimal_comma = separator == ";"
    return table


def _telling(lines: list[str]) -> list[str]:
    """A sample to judge the separator by. What may be comments has its own share, so as not to crowd points out."""
    remarks: list[str] = []
    others: list[str] = []
    for line in filter(str.strip, lines):
        if not _PROSE.match(line):
            (remarks if line.lstrip().startswith(_REMARKS) else others).append(line)
    first = others[:_FIRST_LINES] if len(others) > _FIRST_LINES**2 else []  # the rest may be rows of NA
    return [*first, *spread(others), *(line[:200] for line in spread(remarks))]


def _complex_list(text: str) -> list[Row]:
    """The items of a list in brackets or on one line, where line breaks mean nothing."""
    if is_numbered := text.lstrip().startswith("[1] "):  # R prints an index on each line
        text = re.sub(r"\[\d+\] ", "", text)
    text = re.sub(r"\A\s*+\w++ *= *\n", "", text)  # and MATLAB a name above
    if opening := _OPENING.match(text):
        text = re.sub(r"dtype=\w+|np\.complex\d+", "", text[opening.end() :])
    elif "\n" in text.strip() and not is_numbered:
        return []
    items = [item[0] for item in islice(re.finditer(r"[^\s,;()\[\]]+", text), limits.MAX_ROWS + 1)]
    if not (opening or is_numbered) and not all(map(numerals.is_complex, items)):
        return []
    return [Row(number, [item]) for number, item in enumerate(items, 1)]


def _without_brackets(text: str) -> str:
    """A real array as a program prints it, with one row a line. Other text is left alone."""
    if not (array := _ARRAY.fullmatch(text)) or _BRACKETED_NEGATIVE.search(text):
        return text
    limits.check(sum(map(text.count, ")]}")), limits.MAX_ROWS, "rows", limits.SPARE_ROWS)
    rows = _BETWEEN_ROWS.sub("\n", array[1]).translate(dict.fromkeys(b"([{"))
    # Within a single pair of brackets, MATLAB and Julia end each row with a semicolon.
    return rows.replace(";", "\n") if text.count("[") == 1 and "(" not in text else rows


def _spaces_are_in_cells(lines: Sequence[str]) -> bool:
    """Whether the rows in which spaces find a point have words, and tabs or padded marks between their cells.

    Rows of numbers alone may mix tabs and spaces, as hand-aligned files do.
    """
    votes = []
    for line in map(str.strip, lines):
        if holds_point(words := _cells(line, _SPACES)) and not line.startswith(_REMARKS):
            is_parted = "\t" in line or any(word.endswith(_SEPARATORS[:-1]) for word in words[:-1])
            votes.append(is_parted and not all(numerals.is_number(word) or numerals.is_missing(word) for word in words))
    return 2 * sum(votes) > len(votes)


def _separator(lines: Sequence[str], spaces_are_in_cells: bool) -> str:
    """Spaces also find the 12 in "Site 12", so they give way to any separator that parts the rows evenly.

    Of those left, the best leaves the most digits inside numbers, with the fewest cells. If none finds a point,
    the one that parts most rows lets the refusal name a cell.
    """
    splits = {separator: [_cells(line, separator) for line in lines] for separator in _SEPARATORS}
    for mark in _SEPARATORS[:-1]:
        if _lacks_an_axis(splits[mark]):
            return mark
    even = [mark for mark in _SEPARATORS[:-1] if _parts_evenly(splits[mark], splits[_SPACES])]
    if "," in even and _commas_are_in_numbers(splits[","], splits[_SPACES]):
        even.remove(",")

    def merit(separator: str) -> tuple[int, int, int]:
        rows = splits[separator]
        cells = [cell for row in rows if holds_point(row) for cell in row]
        digits = sum(sum(map(str.isdigit, cell)) for cell in cells if numerals.is_number(cell))
        parted = sum(len(row) > 1 and not row[0].startswith(_REMARKS) for row in rows)
        return digits, -len(cells), 0 if cells else parted

    return max(_SEPARATORS[:-1] if even or spaces_are_in_cells else _SEPARATORS, key=merit)


def _lacks_an_axis(rows: list[list[str]]) -> bool:
    """Whether a column x or y has no numbers, which spaces would take from other cells, or part from their units."""
    for index, labels in enumerate(rows[:_FIRST_LINES]):
        for pair in names.pairs(labels)[:1]:
            below = [cells for cells in rows[index + 1 :] if len(cells) == len(labels)]
            lacking = any(not any(numerals.is_number(cells[at]) for cells in below) for at in pair)
            return lacking and 2 * len(below) >= len(rows) - index
    return False


def _parts_evenly(rows: list[list[str]], spaced: list[list[str]]) -> bool:
    """Whether the rows are as wide as those with points, but for a few titles. `spaced` has their words."""
    widths = {len(cells) for cells in rows if len(cells) > 1 and holds_point(cells)}
    lines = [
        (len(cells) in widths, words)
        for cells, words in zip(rows, spaced, strict=True)
        if words and not words[0].startswith(_REMARKS)
    ]
    fitting = [words for fits, words in lines if fits]
    missed = [words for fits, words in lines if not fits and holds_point(words)]
    if len(fitting) <= len(missed) or any(all(map(numerals.is_number, words)) for words in missed):
        return False
    # Labels x and y that only spaces line up with the rows show that the separator lies within a cell.
    return not any(len(words) == len(fitting[0]) and names.pairs(words) for fits, words in lines if not fits)


def _commas_are_in_numbers(rows: list[list[str]], spaced: list[list[str]]) -> bool:
    """As in "1,5 2,5", which commas part evenly too."""
    return all(
        holds_point(words)
        and all(_INNER_COMMA.search(word) and numerals.is_number(word) for word in words if "," in word)
        for cells, words in zip(rows, spaced, strict=True)
        if holds_point(cells) and not words[0].startswith(_REMARKS)
    )


def _split(lines: list[str], separator: str) -> list[Row]:
    if separator != _SPACES:
        try:
            return list(_records(lines, separator))
        except csv.Error:
            pass  # a stray quote would swallow the lines after it, so each line is read alone
    rows, count = [], 0
    for number, line in enumerate(lines, 1):
        rows.append(Row(number, _cells(line, separator)))
        limits.check(count := count + len(rows[-1].cells), limits.MAX_CELLS, "cells")
    return rows


def _records(lines: list[str], separator: str) -> Iterator[Row]:
    """A quoted cell may run over several lines."""
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True)
    number = 1
    for cells in reader:
        yield Row(number, [cell.strip() for cell in cells])
        number = reader.line_num + 1


def _cells(line: str, separator: str) -> list[str]:
    if '"' not in line:
        return [cell.strip() for cell in line.split(None if separator == _SPACES else separator, limits.MAX_COLUMNS)]
    if separator == _SPACES:
        return [word[2] or word[1] for word in islice(_WORD.finditer(line), limits.MAX_COLUMNS + 1)]
    line = line[: csv.field_size_limit()]
    return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True))]
