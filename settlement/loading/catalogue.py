"""Every table that staff can load."""

from typing import TypeAlias

from settlement.loading.interval_data import SeriesLoader
from settlement.loading.standing_data import RegisterLoader
from settlement.registers.catalogue import REGISTERS

Loader: TypeAlias = SeriesLoader | RegisterLoader

SERIES_LOADERS = {
    loader.name: loader
    for loader in (
        SeriesLoader("prices", "Prices", "point"),
        SeriesLoader("generation", "Generation", "Resource"),
        SeriesLoader("load", "Load", "QSE"),
        SeriesLoader("cop", "Operating plans (COP)", "Resource"),
        SeriesLoader("positions", "Positions", "QSE"),
        SeriesLoader("fuel_index", "Fuel index", ""),
        SeriesLoader("alerts", "Emergency alerts", ""),
    )
}
LOADERS: dict[str, Loader] = {
    **SERIES_LOADERS,
    **{name: RegisterLoader(register) for name, register in REGISTERS.items()},
}
