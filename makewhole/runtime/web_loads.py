"""How many requests each web process has in hand, so that none stands idle while another has a line."""

from multiprocessing.sharedctypes import RawArray


class Loads:
    """Made before the fork, in memory that all share. Each process then sets its own `place`."""

    def __init__(self, processes: int) -> None:
        self._counts, self.place = RawArray("i", processes), 0

    def note(self, requests: int) -> None:
        self._counts[self.place] = requests

    def is_above_the_least(self) -> bool:
        return bool(self._counts[self.place] > min(self._counts) + 1)

    def is_far_above_the_least(self) -> bool:
        return bool(self._counts[self.place] > 2 * min(self._counts) + 1)
