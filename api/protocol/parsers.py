"""JSON whose numbers never pass through a float, within limits of size and depth."""

import json
from collections.abc import Mapping
from typing import IO, Any, NoReturn

from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer

from api.protocol.problems import Problem
from settlement.tables.convert import shortened

LARGEST_JSON_MB = 16
DEEPEST_JSON = 10
MOST_JSON_VALUES = 1_000_000


class Number(str):
    """A JSON number, as it was written."""


class JsonObject(dict[str, Any]):
    written: bytes


class ExactJsonParser(BaseParser):
    media_type = "application/json"

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> Any:
        body = stream.read(LARGEST_JSON_MB * 2**20 + 1)
        if len(body) > LARGEST_JSON_MB * 2**20 or sum(map(body.count, b",[{")) > MOST_JSON_VALUES:
            limit = f"{LARGEST_JSON_MB} MB and {MOST_JSON_VALUES:,} values"
            raise Problem(413, f"A JSON body can hold {limit}. Send the rest in another request.")
        return read_json(body)


class IgnoreAccept(DefaultContentNegotiation):
    """Each address has one format."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> tuple[Any, str]:
        renderer: BaseRenderer = renderers[0]
        return renderer, renderer.media_type


def read_json(body: bytes) -> JsonObject:
    too_deep = Problem(400, f"The JSON is nested deeper than the limit of {DEEPEST_JSON} levels.")
    try:
        document = json.loads(
            body.decode("utf-8-sig"),
            parse_float=Number,
            parse_int=Number,
            parse_constant=_refuse_constant,
            object_pairs_hook=_without_repeats,
        )
    except UnicodeDecodeError:
        raise Problem(400, "The body is not UTF-8.") from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, character {error.colno}"
        raise Problem(400, f"The JSON is broken or cut short at {where}: {error.msg}.") from None
    except RecursionError:
        raise too_deep from None
    level = [document] if isinstance(document, dict | list) else []
    for _ in range(DEEPEST_JSON):
        inside = (each.values() if isinstance(each, dict) else each for each in level)
        level = [value for values in inside for value in values if isinstance(value, dict | list)]
    if level:
        raise too_deep
    if not isinstance(document, dict):
        raise Problem(400, "The body must be a JSON object.")
    whole = JsonObject(document)
    whole.written = body
    return whole


def _refuse_constant(name: str) -> NoReturn:
    raise Problem(400, f"{name} is not a JSON number.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for name, value in pairs:
        if name in members:
            raise Problem(400, f"An object has the key {shortened(name)!r} twice. Keep one.")
        members[name] = value
    return members
