"""Studies: a case of one's own, calculated by a worker, which touches no official data."""

import io
import zipfile
from collections import Counter
from collections.abc import Sequence

from django.db import transaction

from accounts import audit, clock, locks
from accounts.access import found, require
from accounts.errors import Refused
from accounts.models import User
from accounts.roles import Role
from documents.store import safe_name, store
from jobs.models import Job
from jobs.queue import enqueue
from market.models import Study
from market.studies.queries import studies
from market.studies.tasks import calculate, compare
from settlement.samples import Sample
from settlement.tables import Source, limits
from settlement.tables.files.sheet import check_size

AT_ONCE = 3  # for one person, since studies share the workers with official work


@transaction.atomic
def start_study(title: str, sources: Sequence[Source], *, by: User, payments_only: bool = False) -> Study:
    """`sources` is a zip of a case, or the files of its tables."""
    require(by, *Role)
    locks.hold(f"studies:{by.pk}")
    if not sources:
        raise Refused("Choose a zip of a case, or the files of its tables.", field="files")
    check_size("The case", sum(len(source.data) for source in sources), limits.FILE_BYTES)
    if studies(by).filter(job__state__in=[Job.State.WAITING, Job.State.RUNNING]).count() >= AT_ONCE:
        raise Refused(f"{AT_ONCE} of your studies are still being calculated. Wait for one to finish.")
    case = _as_one_zip(sources)
    study = Study.objects.create(
        owner=by, title=title or safe_name(sources[0].name), at=clock.now(), case=store(case.name, case.data)
    )
    study.job = enqueue(
        calculate, f"Calculate {study}", by=by, study_id=study.pk, payments_only=payments_only
    )
    study.save(update_fields=["job"])
    audit.record(by, "started", study, private=True)
    return study


def start_sample(sample: Sample, *, by: User) -> Study:
    files = [Source.from_path(path, path.name) for path in sorted(sample.path.glob("*.csv"))]
    return start_study(sample.title, files, by=by)


@transaction.atomic
def compare_study(study_id: int, *, by: User) -> Study:
    study = found(studies(by), pk=study_id)
    if study.state != Study.State.DONE:
        raise Refused("A study can be compared only once it has been calculated.")
    enqueue(compare, f"Compare the rule sets in {study}", by=by, key=study.comparison_key, study_id=study.pk)
    audit.record(by, "compared", study, private=True)
    return study


@transaction.atomic
def remove_study(study_id: int, *, by: User) -> None:
    locks.hold(f"study:{study_id}")
    study = found(studies(by), pk=study_id)
    audit.record(by, "removed", study, private=True)
    study.delete()


def _as_one_zip(sources: Sequence[Source]) -> Source:
    names = [safe_name(source.name) for source in sources]
    if len(names) == 1 and names[0].lower().endswith(".zip"):
        return sources[0]
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        raise Refused(
            f"Two files are named {name}. Put a table's files in a folder, and zip the case.", field="files"
        )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, source in zip(names, sources, strict=True):
            archive.writestr(zipfile.ZipInfo(name), source.data)
    return Source("case.zip", buffer.getvalue())
