"""The arguments of a command that reads a table."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from maut_app.core.language import tr

if TYPE_CHECKING:
    from maut_app.evidence.records import Records


def add_table(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=tr("a CSV, TSV, XLSX, XLS or ODS file"))
    parser.add_argument("--sheet", metavar="NAME", help=tr("the sheet of a workbook"))
    parser.add_argument(
        "--where", metavar="COL=VALUE", action="append", default=[], help=tr("keep only these rows")
    )
    parser.add_argument(
        "--decimal", choices=(".", ","), metavar="MARK", help=tr("the decimal mark, where it is unclear")
    )
    parser.add_argument("--encoding", metavar="NAME", help=tr("the text's encoding, where it is unclear"))
    parser.add_argument("--header-row", type=int, metavar="N", help=tr("the row of headings; 0 for none"))


def table_of(options: argparse.Namespace, *, keep_long_rows: bool = False) -> "Records":
    from maut_app.evidence.layout import Layout
    from maut_app.evidence.reading import read_table

    layout = Layout(
        sheet=options.sheet,
        decimal=options.decimal,
        encoding=options.encoding,
        header_row=options.header_row,
        keep_long_rows=keep_long_rows,
    )
    return read_table(options.file, layout).where(options.where)
