"""One module for each command of `makewhole.cli`, and the little that they share."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from settlement.rules.faults import BadInput, Fault, folded

FOUND_FAULTS = 1  # the exit status of a check that fails


def report_warnings(warnings: Iterable[Fault]) -> None:
    for warning in folded(warnings):
        print(f"Warning: {warning}", file=sys.stderr)


def write_files(folder: Path, files: Iterable[tuple[str, bytes | list[bytes]]]) -> None:
    """Each file takes its place only when all are written, so a full disk leaves earlier results whole."""
    drafts: dict[Path, Path] = {}
    try:
        for name, data in files:
            path = folder / name
            if path.is_dir():
                raise BadInput([Fault("a folder is in the way of this result", str(path))])
            path.parent.mkdir(parents=True, exist_ok=True)
            drafts[path] = path.with_name(f".{path.name}.partial")
            with drafts[path].open("wb") as file:
                file.writelines(data if isinstance(data, list) else [data])
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        cause = "it is a file, and a folder is expected" if folder.is_file() else error.strerror
        raise BadInput([Fault(f"the results cannot be written here: {cause}", str(folder))]) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()
