"""Keeps text from running as a formula when a CSV is opened in a spreadsheet, and undoes that on reading."""

import re

_RISKY = re.compile(r"['\s]*[-=+@]|'*[\t\r]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how exports keep a code's leading zeros


def guarded(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def unguarded(text: str) -> str:
    if text.startswith("'") and _RISKY.match(text, 1):
        return text[1:]
    if text.startswith("=") and (found := _KEPT_AS_TEXT.fullmatch(text)):
        return found[1]
    return text
