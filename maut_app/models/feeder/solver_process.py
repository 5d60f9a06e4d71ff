"""Runs long integer programmes in a process of their own, since HiGHS cannot be interrupted in this one.

That process runs this file as a script, so the file imports nothing of the product.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

_SECONDS_BETWEEN_CHECKS = 0.03


class SolverProcess:
    """Serves one thread at a time. Raises `OSError` if the process cannot be started, or dies."""

    def __init__(self) -> None:
        # A bundle has no interpreter to start, so it starts itself, and its launcher calls `serve`.
        arguments = ["--serve", __name__] if getattr(sys, "frozen", False) else ["-P", __file__]
        self._child = subprocess.Popen(
            [sys.executable, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def solve(self, problem: dict[str, Any], while_waiting: Callable[[], None]) -> Any:
        """`milp(**problem)`. Any error, such as one raised by `while_waiting`, ends the process."""
        with ThreadPoolExecutor(1, "maut-plan-pipe") as thread:
            exchange = thread.submit(self._exchange, problem)
            try:
                while not wait([exchange], _SECONDS_BETWEEN_CHECKS).done:
                    while_waiting()
                return exchange.result()
            except BaseException:
                self._child.kill()
                wait([exchange])
                self.close()
                raise

    def _exchange(self, problem: dict[str, Any]) -> Any:
        questions, answers = self._child.stdin, self._child.stdout
        if questions is None or answers is None:
            raise BrokenPipeError
        pickle.dump(problem, questions)
        questions.flush()
        try:
            return pickle.load(answers)
        except (EOFError, pickle.UnpicklingError) as error:
            raise BrokenPipeError from error

    def close(self) -> None:
        self._child.kill()
        self._child.wait()
        for pipe in filter(None, (self._child.stdin, self._child.stdout)):
            with suppress(OSError):  # Of a question that was cut off.
                pipe.close()


def serve() -> None:
    """Answers until the pipe closes, so the process does not outlive the product."""
    with os.fdopen(0, "rb") as questions, os.fdopen(os.dup(1), "wb") as answers, suppress(EOFError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # For HiGHS's stray lines.
        from scipy.optimize import milp

        while True:
            pickle.dump(milp(**pickle.load(questions)), answers)
            answers.flush()


if __name__ == "__main__":
    serve()
