"""Times things, and prints each figure beside its target."""

import time
from collections.abc import Callable, Sequence
from math import ceil

missed: list[str] = []


def seconds(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def percentile_95(samples: Sequence[float]) -> float:
    return sorted(samples)[ceil(0.95 * len(samples)) - 1]


def figure(what: str, measured: str, target: str, *, met: bool) -> None:
    print(f"{'ok    ' if met else 'MISSED'} {what}: {measured} (target: {target})", flush=True)
    if not met:
        missed.append(what)


def ratio(what: str, value: float, yardstick: str, base: float, *, most: float, unit: str = "s") -> None:
    measured = f"{value:,.2f} {unit}, {value / base:.2f} times the {base:,.2f} {unit} of {yardstick}"
    figure(what, measured, f"at most {most:g} times", met=value <= most * base)


def note(text: str) -> None:
    print(f"       {text}", flush=True)
