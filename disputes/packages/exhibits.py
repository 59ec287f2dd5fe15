"""A claim's evidence as numbered exhibits, and where in them each deal is shown."""

from functools import cached_property
from typing import NamedTuple, cast

from disputes.evidence.matching import DealMatch
from disputes.evidence.progress import Progress, progress_of, with_readings
from disputes.models import DealVersion, Evidence, FileReading
from disputes.packages.account import ClaimAccount
from disputes.tracing.stored import matched
from disputes.tracing.summary import CHARGES, VERDICTS
from disputes.tracing.support import citations_of, place_in, places_in_words


class NumberedFile(NamedTuple):
    number: int
    progress: Progress

    @property
    def file(self) -> Evidence:
        return self.progress.file

    @property
    def path(self) -> str:
        return f"exhibits/{self.number:02}-{self.file.document.name}"


class IndexEntry(NamedTuple):
    version: DealVersion
    match: DealMatch
    places: str  # where it was found
    attached: list[int]  # the numbers of the exhibits that the QSE gave for it

    @property
    def finding(self) -> str:
        return VERDICTS[self.match.verdict].label

    @property
    def charges(self) -> str:
        return CHARGES[self.match.charges.verdict].label if self.match.charges else ""


class Exhibits:
    """Only the claim's own files and deals are matched, so nothing later can change the index."""

    def __init__(self, account: ClaimAccount) -> None:
        self._account = account
        self._links = [link for each in account.days for link in each.files]
        files = with_readings(Evidence.objects.filter(pk__in={link.evidence_id for link in self._links}))
        self.files = [
            NumberedFile(number, progress_of(file)) for number, file in enumerate(files.order_by("pk"), 1)
        ]

    @cached_property
    def index(self) -> list[IndexEntry]:
        account, numbered = self._account, {each.file.pk: each for each in self.files}
        readings = list(FileReading.objects.filter(evidence__in=numbered).values_list("pk", flat=True))
        latest = {version.deal_id: version.pk for version, _ in account.deals}
        drawn = [{version.deal_id: version.pk for version in each.versions} for each in account.days]
        matches, _ = matched(latest, drawn, readings, account.dates)
        attached: dict[int | None, set[int]] = {}
        for link in self._links:
            attached.setdefault(link.deal_id, set()).add(numbered[link.evidence_id].number)
        entries = []
        for version, _ in account.deals:
            match = matches[version.pk]
            cited = [(numbered[cast(int, each.document)], each.line) for each in citations_of(match)]
            places = [
                place_in(each.file, line.page, line.row) | {"file": f"Exhibit {each.number}"}
                for each, line in cited
            ]
            given = sorted(attached.get(version.deal_id, ()))
            entries.append(IndexEntry(version, match, places_in_words(places), given))
        return entries
