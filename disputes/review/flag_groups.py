"""Flags gathered by what they are about, so that a deal stands once whatever checks and lines it is on."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from disputes.claims.estimates import total
from disputes.models.checks import Check, Flag
from settlement.rules.money import Cents


@dataclass
class FlagGroup:
    """The flags on one version of a deal, or those on one Resource that are about no deal."""

    name: str
    version_id: int | None
    flags: dict[Check, Flag] = field(default_factory=dict)  # for each check, the one with the most dollars
    lines: dict[tuple[int, str], Cents | None] = field(default_factory=dict)  # by dispute and Resource

    @property
    def cents(self) -> Cents | None:
        """Several checks on a line doubt the same dollars, so each line counts once, at its largest."""
        return total(list(self.lines.values()))

    @property
    def worst(self) -> Flag:
        return next(iter(self.flags.values()))

    @property
    def is_waiting(self) -> bool:
        return self.worst.is_waiting


def flag_groups(flags: Iterable[tuple[int, Flag]]) -> list[FlagGroup]:
    """Each flag comes with the id of its dispute. Those that wait come first, and then the most dollars."""
    groups: dict[int | str, FlagGroup] = {}
    for dispute_id, flag in sorted(flags, key=lambda each: (not each[1].is_waiting, each[1].rank)):
        key = flag.version_id or flag.resource
        group = groups.get(key) or groups.setdefault(
            key, FlagGroup(flag.deal or flag.resource, flag.version_id)
        )
        group.flags.setdefault(flag.code, flag)
        if flag.is_waiting == group.is_waiting:
            group.lines.setdefault((dispute_id, flag.resource), flag.cents)
    return sorted(
        groups.values(), key=lambda each: (not each.is_waiting, each.cents is not None, -(each.cents or 0))
    )
