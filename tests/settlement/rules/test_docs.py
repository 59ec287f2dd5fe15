import re
from importlib import import_module
from operator import attrgetter

from settlement.rules import parameters
from settlement.rules.engine import CHARGE_TYPES
from settlement.samples import SAMPLES
from tests.support.shared import ROOT

PAGE = (ROOT / "docs" / "rules.md").read_text(encoding="utf-8")


def test_every_function_that_the_page_names_exists():
    named = re.findall(r"`(\w+)\.([\w.]+)\(\)`", PAGE)
    assert len(named) == PAGE.count("()`") > 0
    for module, path in named:
        assert callable(attrgetter(path)(import_module(f"settlement.rules.{module}")))


def test_the_page_names_every_parameter_charge_type_and_sample():
    assert [name for name in (*parameters.NAMES, *CHARGE_TYPES, *SAMPLES) if f"`{name}`" not in PAGE] == []
