"""Which columns of a file hold numbers."""

from pathlib import Path

from geordb.common.errors import InputError, Problem
from geordb.common.frozen import frozen
from geordb.labdata.cells import is_missing, read
from geordb.labdata.files import named_sheets, read_sheets
from geordb.labdata.selection import Selection
from geordb.labdata.sheet import Sheet

# Groups that describe the file, and headings that label a row: neither holds results.
_AGS_BOOKKEEPING = {"PROJ", "TRAN", "ABBR", "DICT", "TYPE", "UNIT", "CODE", "FILE"}
_AGS_LABELS = ("_ID", "_REF", "_TESN", "_FSET", "_LEG", "SAMP_TOP", "SPEC_DPTH")


@frozen
class NumericColumn:
    """A column in which at least half of the filled cells are numbers."""

    #: The sheet or AGS group; empty for a delimited file.
    sheet: str
    name: str
    unit_text: str
    #: Cells with a number, before any filter and before repeats are merged.
    numbers: int
    #: Cells with something else than a number or a blank.
    others: int
    #: The first number, as written.
    example: str


def numeric_columns(path: Path, selection: Selection) -> tuple[list[NumericColumn], str]:
    """Those columns in every sheet, or in the one selected, and the file's SHA-256."""
    sheets, sha256 = read_sheets(path, selection, ())
    found = [
        column
        for sheet in named_sheets(sheets, selection.sheet)
        if not (sheet.ags and sheet.name in _AGS_BOOKKEEPING)
        for column in _columns(sheet)
    ]
    if not found:
        hint = "columns are separated by commas, semicolons or tabs, under a row of names"
        raise InputError(Problem("no column holds numbers", hint=hint, file=str(path)))
    return found, sha256


def _columns(sheet: Sheet) -> list[NumericColumn]:
    found = []
    for i, heading in enumerate(sheet.headings):
        if not heading.text or (sheet.ags and heading.text.endswith(_AGS_LABELS)):
            continue
        filled = [row[i] for row in sheet.rows if not is_missing(row[i])]
        numbers = [cell for cell in filled if read(cell)]
        others = len(filled) - len(numbers)
        if numbers and len(numbers) >= others:
            name, example = sheet.label(i), str(numbers[0])
            found.append(
                NumericColumn(sheet.name, name, heading.unit, len(numbers), others, example)
            )
    return found
