"""What a wire's text names. Banks drop its punctuation, run its fields together and wrap it at any letter."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

ACH_NAME = 16  # the characters of a payer's name that ACH carries
_SAFE_WITHIN_WORDS = 9  # a shorter name could be a part of some other word

_GAP = r"[^A-Z0-9]{0,3}"
_SIX = r"[0O](?:[ ,]{0,2}[0-9O]){5}|[0-9]{6}"
_WHOLE = re.compile(rf"M[ ,]?W{_GAP}({_SIX})(?![0-9])")
_LOOSE = re.compile(
    rf"(?:MW|\bINV(?:OICE)?S?(?:{_GAP}(?:NO|NUM|NUMBER))?){_GAP}(?:(0[0-9]{{5}})|([0-9]{{1,9}})(?![0-9]|[.,][0-9]))"
    r"|(?<![0-9.])(0[0-9]{5})(?![0-9])"
)
_PAYOUT = re.compile(r"B([0-9]{6,9})MW([0-9]{6})")
_BATCH = re.compile(r"(?<![A-Z])B-?([0-9]{6})(?![0-9])")
_LEGAL_FORM = re.compile(r"(?: (?:L ?L ?C|L ?L ?P|L ?P|INC|INCORPORATED|CORP|CORPORATION|CO|COMPANY|LTD))+$")


class Named(NamedTuple):
    invoices: list[int]  # written in full, as MW and six digits
    perhaps: list[int]  # such as INV 12, MW-12 or a bare 000012, which need some other proof
    payouts: list[tuple[int, int]]  # the batch and the invoice of each end-to-end id
    batches: list[int]


def named_in(text: str) -> Named:
    text = unicodedata.normalize("NFKC", text).upper()
    whole = [int(re.sub("[ ,]", "", each).replace("O", "0")) for each in _WHOLE.findall(text)]
    loose = [int("".join(groups)) for groups in _LOOSE.findall(text)]
    payouts = [(int(batch), int(number)) for batch, number in _PAYOUT.findall(re.sub(r"\W", "", text))]
    return Named(
        list(dict.fromkeys(whole)),
        [each for each in dict.fromkeys(loose) if each not in whole],
        list(dict.fromkeys(payouts)),
        list(dict.fromkeys(map(int, _BATCH.findall(text)))),
    )


class Parties:
    """Finds QSEs in a text, given the names and codes that each goes by."""

    def __init__(self, names: Mapping[int, Iterable[str]]) -> None:
        plain = {(qse, _LEGAL_FORM.sub("", _words(name))) for qse, own in names.items() for name in own}
        self._whole = [(qse, _sought(name)) for qse, name in plain if len(name) > 2]
        self._cut = [(qse, _sought(name[:ACH_NAME])) for qse, name in plain if len(name) > ACH_NAME]

    def named_in(self, text: str) -> set[int]:
        words = _words(text)
        both = f" {words} {words.replace(' ', '')}"
        found = [(qse, name) for qse, name in self._whole if name in both]
        found = found or [(qse, name) for qse, name in self._cut if name in both]
        # "Mesa Power" is not named by "Mesa Power Two".
        return {qse for qse, name in found if not any(name != other and name in other for _, other in found)}


def unaccented(text: str) -> str:
    return "".join(each for each in unicodedata.normalize("NFKD", text) if not unicodedata.combining(each))


def _words(text: str) -> str:
    return " ".join(re.findall("[A-Z0-9]+", unaccented(text).upper().replace("&", " AND ")))


def _sought(name: str) -> str:
    closed_up = name.replace(" ", "")
    return closed_up if len(closed_up) >= _SAFE_WITHIN_WORDS else f" {name} "
