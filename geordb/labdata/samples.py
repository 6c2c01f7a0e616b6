"""The tests in one or more columns, each counted once."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress
from pathlib import Path

import numpy as np

from geordb.common.arrays import Block
from geordb.common.errors import InputError, Problem
from geordb.common.frozen import frozen
from geordb.labdata.cells import fold, is_missing
from geordb.labdata.filters import value_key
from geordb.labdata.ground import repeats, sample_keys
from geordb.labdata.numbers import Numbers
from geordb.labdata.selection import Selection
from geordb.labdata.sheet import Sheet, listed, refuse, rows_named
from geordb.labdata.table import LabTable, read_table
from geordb.probability.sample import MIN_VALUES, outliers

FEW_TESTS = 10

_STRATUM = re.compile(
    r"geol(geol|leg)|strat(um|a)|layer|formation|geology|geologicalunit|soil(type|unit)?|material"
)
_KIND_OF_TEST = re.compile(r"parameter|property|testtype|(shbg|treg|trig)(type|cond)")
_HOLE = re.compile(r"(loca|location|hole|borehole|boring|bh)(id|no|name)?")
_IDENTIFIER = re.compile(r"(test|sample|specimen)?(id|no|ref|number)?")
_ADVICE = (
    "test more samples or widen the filters; or type the mean with a cov from experience, "
    "as in { mean = 34, cov = { range = [0.05, 0.15] } }"
)


@frozen
class Sample(Numbers):
    """Test results in the order of the file and in `unit`, which is the file's own."""

    #: Of the file.
    sha256: str


def read_samples(path: Path, columns: Sequence[str], selection: Selection) -> list[Sample]:
    """A sample for each column, from the rows in which all of them hold a result."""
    if not columns:
        raise InputError(Problem("name a column to read", file=str(path)))
    table = read_table(path, selection, columns)
    found = _numbers(table, columns)
    filled = np.all([np.isfinite(numbers.values) for numbers in found], axis=0)
    sheet = replace(table.sheet, rows=list(compress(table.picked, filled)))
    repeated = repeats(sheet, [sheet.find(name) for name in columns])
    keep = filled & ~np.isin(table.rows, list(repeated))
    sheet = replace(sheet, rows=[row for row in sheet.rows if row.number not in repeated])
    rows = tuple(row.number for row in sheet.rows)

    names = " and ".join(numbers.name for numbers in found)
    notes, warnings = list(table.notes), list(table.warnings)
    blank = list(compress(table.rows, ~filled))
    if blank:
        what = f"no result for {' or '.join(numbers.name for numbers in found)}"
        notes.append(f"Skipped {_count(len(blank), 'row')} with {what}: {rows_named(blank)}.")
    if repeated:
        notes.append(
            f"{filled.sum()} rows hold {_count(len(rows), 'test')}: a result repeated for the "
            "same sample counts once."
        )
    if len(rows) < MIN_VALUES:
        merged = f" in {filled.sum()} rows" if repeated else ""
        message = f"{_count(len(rows), 'test')}{merged}, and statistics need at least {MIN_VALUES}"
        raise InputError(Problem(message, names, _ADVICE, sheet.file))
    refuse(
        Problem(
            f"all {len(rows)} results are equal, so they show no scatter",
            n.name,
            _ADVICE,
            sheet.file,
        )
        for n in found
        if np.ptp(n.values[keep]) <= 1e-12 * np.abs(n.values[keep]).max()
    )
    if len(rows) < FEW_TESTS:
        warnings.append(
            f"Only {len(rows)} tests of {names}: with fewer than {FEW_TESTS} the sd is poorly "
            "known, and the bootstrap understates both it and its uncertainty."
        )
    warnings += _dependence(sheet)
    warnings += _mixtures(sheet, selection, _STRATUM, "more than one stratum")
    warnings += _mixtures(sheet, selection, _KIND_OF_TEST, "more than one kind of test")
    notes += _mixtures(sheet, selection, _HOLE, "more than one borehole")
    return [
        Sample(
            numbers.name,
            numbers.values[keep],
            numbers.unit,
            numbers.unit_text,
            rows,
            (*notes, *numbers.notes),
            (*warnings, *numbers.warnings, *_suspects(numbers, keep, rows)),
            table.sha256,
        )
        for numbers in found
    ]


def _numbers(table: LabTable, columns: Sequence[str]) -> list[Numbers]:
    found = []
    problems: list[Problem] = []
    for name in columns:
        try:
            found.append(table.numbers(name))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return found


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'s' * (number != 1)}"


def _suspects(numbers: Numbers, keep: Block, rows: Sequence[int]) -> Iterator[str]:
    values = numbers.values[keep]
    flagged = np.flatnonzero(outliers(values)).tolist()
    if flagged:
        which = listed(f"{values[i]:g} in row {rows[i]}" for i in flagged)
        yield (
            f"Suspected outlier{'s' * (len(flagged) > 1)} in {numbers.name}, kept in the "
            f"statistics: {which}. Check against the laboratory's sheet."
        )


def _dependence(sheet: Sheet) -> Iterator[str]:
    """Warnings that the tests are fewer than they seem."""
    samples = sample_keys(sheet)
    if samples is not None:
        if len(set(samples)) < len(samples):
            yield (
                f"The {len(samples)} tests come from {_count(len(set(samples)), 'sample')}. "
                "Specimens or stages of one sample are alike, so the mean is less certain than "
                "their number suggests."
            )
        return
    first = fold(sheet.headings[0].name)
    identified = bool(first and _IDENTIFIER.fullmatch(first))
    originals = {tuple(row.cells): row.number for row in reversed(sheet.rows)}
    copies = [
        row.number
        for row in sheet.rows
        if originals[tuple(row.cells)] != row.number
        and sum(map(bool, row.cells)) >= (2 if identified else 3)
    ]
    if copies:
        yield f"Counted as tests, though each repeats an earlier row exactly: {rows_named(copies)}."


def _mixtures(
    sheet: Sheet, selection: Selection, names: re.Pattern[str], what: str
) -> Iterator[str]:
    """A sentence on the first such column that varies, unless the user chose its values."""
    chosen = {sheet.find(name) for name in selection.where}
    columns = [i for i, heading in enumerate(sheet.headings) if names.fullmatch(fold(heading.name))]
    for column in [] if chosen & set(columns) else columns:
        cells = [row[column] for row in sheet.rows if not is_missing(row[column])]
        spellings = {value_key(cell): cell for cell in dict.fromkeys(cells)}
        if len(spellings) > 1:
            counts = Counter(map(value_key, cells)).most_common()
            name, commonest = sheet.label(column), spellings[counts[0][0]]
            shares = listed(f"{spellings[key]} ({count})" for key, count in counts)
            yield (
                f"The tests come from {what}: {name} is {shares}. Pick one with "
                f'--where "{name}={commonest}" (in a project file, '
                f'where = {{ "{name}" = "{commonest}" }}).'
            )
            return
