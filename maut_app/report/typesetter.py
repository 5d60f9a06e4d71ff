"""Runs Typst in a process of its own, which can be cancelled and which gives its memory back."""

from collections.abc import Callable
from contextlib import closing
from typing import Any, Final, TypedDict

from maut_app.core.child import Child, answer_with

_STANDARD: Final = "a-2b"
_MISSING_LETTER = "\N{WHITE SQUARE}"


class Job(TypedDict):
    template: bytes
    data: str
    font_folder: str
    rare_letters: str
    """Those that the fonts in the folder lack."""
    ppi: float | None
    """For a PNG of each page. None gives one PDF."""


def typeset(job: Job, while_waiting: Callable[[], None]) -> list[bytes]:
    """An error raised by `while_waiting` stops the work."""
    try:
        with closing(Child(__name__)) as child:
            files: list[bytes] = child.ask(job, while_waiting)
    except ChildProcessError as error:
        # As an `OSError` it would be taken for a file that cannot be written.
        raise RuntimeError(f"The typesetter failed. {error}") from error
    return files


def _compile(job: Job) -> list[bytes]:
    import typst

    # Installed fonts serve only for rare letters, since another Inter among them may displace ours.
    installed = bool(job["rare_letters"])
    fonts = typst.Fonts(installed, installed, [job["font_folder"]])

    def unprintable(letters: str) -> str:
        """Those that no installed font has either, found by halving. PDF/A refuses them."""
        try:
            inputs = {"letters": " ".join(letters)}
            typst.compile(
                b"#sys.inputs.letters", font_paths=fonts, sys_inputs=inputs, pdf_standards=[_STANDARD]
            )
        except typst.TypstError:
            half = len(letters) // 2
            return unprintable(letters[:half]) + unprintable(letters[half:]) if half else letters
        return ""

    missing = unprintable(job["rare_letters"]) if installed else ""
    data = job["data"].translate(dict.fromkeys(map(ord, missing), _MISSING_LETTER))
    options: dict[str, Any] = (
        {"format": "png", "ppi": job["ppi"]}
        if job["ppi"]
        else {"format": "pdf", "pdf_standards": [_STANDARD]}
    )
    result = typst.compile(job["template"], font_paths=fonts, sys_inputs={"report": data}, **options)
    return [result] if isinstance(result, bytes) else list(result)


def serve() -> None:
    """The child's side of `typeset`."""
    answer_with(_compile)
