"""Readies a process that will live long."""

import gc
from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeVar

from django.conf import settings

ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
SLOTS_IN_A_WIDE_FRAME = 2**15

Result = TypeVar("Result")


def warm_up() -> None:
    """Loads every view now, not in someone's request, and keeps the garbage collector off all that is loaded.

    An estimate makes some hundred thousand objects. By default that sets off full collections, which take a
    third of its time.
    """
    import_module(settings.ROOT_URLCONF)
    gc.collect()
    gc.freeze()
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)


def with_room_for_calls(work: Callable[..., Result], *arguments: Any) -> Result:
    """For the outermost call of a thread that will live long.

    CPython keeps its frames in blocks of 16 KB, and maps and unmaps one whenever a call crosses an edge
    (its bug gh-142183). A long list's template does that thousands of times. This function's frame is so
    wide that it gets a block of 512 KB, and the calls under it fit in the rest.
    """
    return work(*arguments)


with_room_for_calls.__code__ = with_room_for_calls.__code__.replace(co_stacksize=SLOTS_IN_A_WIDE_FRAME)
