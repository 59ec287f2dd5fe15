"""Every table that staff can load."""

from typing import TypeAlias

from market.registers.catalog import REGISTERS
from market.uploads.interval_data import SeriesLoader, StandInLoader
from market.uploads.register_data import RegisterLoader
from settlement.tables.catalog.market import STAND_IN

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
    STAND_IN.name: StandInLoader(STAND_IN.name, "EIA's gas price, standing in for the fuel index", ""),
    **{name: RegisterLoader(register) for name, register in REGISTERS.items()},
}
