import resource
import sys

import pytest

from makewhole.runtime.warming import with_room_for_calls

DEPTH, CALLS = 600, 100


def calling_at_every_depth(depth):
    for _ in range(CALLS if depth else 0):
        calling_at_every_depth(0)
    return 1 + calling_at_every_depth(depth - 1) if depth else 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux counts a thread's page faults")
def test_deep_calls_map_no_memory_over_and_over():
    before = resource.getrusage(resource.RUSAGE_THREAD).ru_minflt

    assert with_room_for_calls(calling_at_every_depth, DEPTH) == DEPTH

    assert resource.getrusage(resource.RUSAGE_THREAD).ru_minflt - before < CALLS
