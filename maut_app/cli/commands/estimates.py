"""What the commands that work from a table have in common."""

import argparse
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from maut_app.core.errors import StudyError

if TYPE_CHECKING:
    from maut_app.core.space import Finding
    from maut_app.narrative.estimates import Account


@contextmanager
def naming_file(options: argparse.Namespace) -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        raise error.in_file(options.file) from None


def print_account(account: "Account") -> None:
    from maut_app.cli.text import table_as_text

    parts = [
        f"{account.headline}\n{'=' * len(account.headline)}",
        textwrap.fill(account.verdict, 100),
        "\n".join(map(_line, account.findings)),
        *(f"{title}\n{'-' * len(title)}\n{table_as_text(table)}" for title, table in account.tables),
        textwrap.fill(f"{account.data} {account.method}", 100),
    ]
    print("\n\n".join(filter(None, parts)))


def _line(finding: "Finding") -> str:
    """A sentence follows its headline, and a phrase stands in brackets."""
    is_phrase = finding.text and not finding.text.endswith(".")
    said = f"{finding.headline} ({finding.text})" if is_phrase else finding.in_words
    return f"{finding.label}: {said}"
