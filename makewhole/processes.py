"""One function on several inputs at once, each in a process of its own."""

import os
import pickle
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, suppress
from multiprocessing import Process
from socket import socket, socketpair
from typing import TypeVar

Input = TypeVar("Input")
Answer = TypeVar("Answer")


class Unanswered(Exception):
    """A process could not start, or ended without an answer."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def at_once(work: Callable[[Input], Iterator[Answer]], inputs: Sequence[Input]) -> list[Answer]:
    """What `work` yields for each input.

    It yields rather than returns so that its process can be ended as it stands. A pool's process would
    first free its millions of rows one by one, and a pool's pipes are slow with large answers.
    """
    with ExitStack() as stack:
        try:
            answers = []
            for each in inputs:
                ours, theirs = socketpair()
                with ours, theirs:
                    process = Process(target=_answer, args=(work, each, ours, theirs))
                    process.start()
                    stack.callback(process.kill)
                    answers.append(stack.enter_context(ours.makefile("rb")))
            return [pickle.load(answer) for answer in answers]
        except (EOFError, OSError, pickle.UnpicklingError):
            raise Unanswered from None


def _answer(work: Callable[[Input], Iterator[Answer]], given: Input, parents: socket, own: socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    parents.close()  # or else, with the parent killed, writing would wait for ever
    with suppress(ConnectionError), own.makefile("wb") as stream:
        for answer in work(given):
            pickle.dump(answer, stream, pickle.HIGHEST_PROTOCOL)
            stream.flush()
