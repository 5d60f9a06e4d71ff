"""Work that cannot be interrupted in this process runs in a child, which Cancel can end.

The module that does the work has a `serve()`, which calls `answer_with`. Each question and each answer is
one pickle on a pipe.
"""

import os
import pickle
import subprocess
import sys
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

_SECONDS_BETWEEN_CHECKS = 0.03
_ROOT = Path(__file__).parents[2]
# The child must find this copy of the package, and nothing else that lies beside it.
_START = (  # untranslated
    "import importlib, sys; sys.path.insert(0, sys.argv[1]); import maut_app; del sys.path[0]; "
    "importlib.import_module(sys.argv[2]).serve()"
)


class Child:
    """Serves one thread at a time. Raises `OSError` if the process cannot be started, fails or dies."""

    def __init__(self, module: str) -> None:
        # A bundle has no interpreter to start, so it starts itself, and its launcher calls `serve`.
        arguments = ["--serve"] if getattr(sys, "frozen", False) else ["-P", "-c", _START, str(_ROOT)]
        self._process = subprocess.Popen(
            [sys.executable, *arguments, module],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def ask(self, question: object, while_waiting: Callable[[], None]) -> Any:
        """Any error, such as one raised by `while_waiting`, ends the process."""
        with ThreadPoolExecutor(1, "maut-child") as thread:
            exchange = thread.submit(self._exchange, question)
            try:
                while not wait([exchange], _SECONDS_BETWEEN_CHECKS).done:
                    while_waiting()
                return exchange.result()
            except BaseException:
                self._process.kill()
                wait([exchange])
                self.close()
                raise

    def _exchange(self, question: object) -> Any:
        questions, answers = self._process.stdin, self._process.stdout
        assert questions and answers, "Both are pipes."
        try:
            pickle.dump(question, questions)
            questions.flush()
            answer = pickle.load(answers)
        except (OSError, EOFError, pickle.UnpicklingError) as error:
            self._process.kill()
            ending = f"The process ended with {self._process.wait()}."  # untranslated
            raise ChildProcessError(ending) from error
        if isinstance(answer, ChildProcessError):
            raise answer
        return answer

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for pipe in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):  # Of a question that was cut off.
                pipe.close()


def answer_with(work: Callable[[Any], object]) -> None:
    """The child's side. It answers until the pipe closes, so it does not outlive the product."""
    with os.fdopen(0, "rb") as questions, os.fdopen(os.dup(1), "wb") as answers, suppress(EOFError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # A library's stray lines would spoil the answers.
        while True:
            question = pickle.load(questions)
            try:
                answer = work(question)
            except BaseException:  # A panic in a Rust library is no `Exception`.
                answer = ChildProcessError(traceback.format_exc())
            pickle.dump(answer, answers)
            answers.flush()
