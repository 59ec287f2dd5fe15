"""Every table that staff can load."""

from typing import TypeAlias

from settlement.loading.interval_data import SeriesLoader
from settlement.loading.standing_data import RegisterLoader
from settlement.registers.catalogue import REGISTERS

Loader: TypeAlias = SeriesLoader | RegisterLoader

SERIES_LOADERS = {
    loader.name: loader
    for loader in (
        SeriesLoader("prices", "Prices", "points"),
        SeriesLoader("generation", "Generation", "Resources"),
        SeriesLoader("load", "Load", "QSEs"),
        SeriesLoader("cop", "Operating plans (COP)", "Resources"),
        SeriesLoader("positions", "Positions", "QSEs"),
        SeriesLoader("fuel_index", "Fuel index", ""),
        SeriesLoader("alerts", "Emergency alerts", ""),
    )
}
LOADERS: dict[str, Loader] = {
    **SERIES_LOADERS,
    **{name: RegisterLoader(register) for name, register in REGISTERS.items()},
}
