"""How deals, their parts, plants and indexes are named."""

import hashlib
import re
import unicodedata

from settlement.tables import limits

_PART = re.compile(r" \(PART \d+\)$")


def name_key(name: str) -> str:
    """What spellings of one plant or index have in common. A spreadsheet drops a meter's leading zeros."""
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", name).upper())
    return " ".join((word.lstrip("0") or "0") if word.isdigit() else word for word in words)


def part_reference(reference: str, number: int) -> str:
    """A deal has one window and one price, so one with several is kept in parts. The first has its name."""
    if number == 1:
        return reference
    if len(reference) > limits.CODE_CHARACTERS - len(" (PART 99999)"):
        reference = f"{reference[:42]}~{hashlib.sha256(reference.encode()).hexdigest()[:8].upper()}"
    return f"{reference} (PART {number})"


def whole_reference(reference: str) -> str:
    return _PART.sub("", reference)
