"""Reuses results while their immutable arguments are the very same objects."""

from collections import OrderedDict
from collections.abc import Callable
from functools import wraps
from threading import Lock
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def memo_by_identity(size: int) -> Callable[[Function], Function]:
    """Like `lru_cache`, for positional arguments that hold dicts or arrays and so have no hash.

    An edit of a study keeps its untouched parts, so identity finds exactly the work that still holds.
    """

    def decorate(function: Function) -> Function:
        # Each entry keeps its arguments alive, so that their ids are not given to other objects.
        entries: OrderedDict[tuple[int, ...], tuple[object, object]] = OrderedDict()
        lock = Lock()

        @wraps(function)
        def remembering(*arguments: object) -> object:
            key = tuple(map(id, arguments))
            with lock:
                if key in entries:
                    entries.move_to_end(key)
                    return entries[key][1]
            result = function(*arguments)
            with lock:
                entries[key] = (arguments, result)
                if len(entries) > size:
                    entries.popitem(last=False)
            return result

        return cast(Function, remembering)

    return decorate
