"""Runs Typst in a process of its own, which can be cancelled and which gives its memory back.

That process runs this file as a script, so the file imports nothing of the product. In a bundle,
the launcher calls `serve`.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, Final, TypedDict

_STANDARD: Final = "a-2b"
_MISSING_LETTER = "\N{WHITE SQUARE}"
_SECONDS_BETWEEN_CHECKS = 0.03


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
    pipe, no_console = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    command = [
        sys.executable,
        *(["--serve", __name__] if getattr(sys, "frozen", False) else ["-P", __file__]),
    ]
    with (
        subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, creationflags=no_console) as child,
        ThreadPoolExecutor(1) as thread,
    ):
        exchange = thread.submit(child.communicate, pickle.dumps(job))
        try:
            while not wait([exchange], _SECONDS_BETWEEN_CHECKS).done:
                while_waiting()
        finally:
            child.kill()
    output, errors = exchange.result()
    if child.returncode:
        raise RuntimeError(f"The typesetter ended with {child.returncode}: {errors.decode(errors='replace')}")
    files: list[bytes] = pickle.loads(output)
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
    pickle.dump(_compile(pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    serve()
