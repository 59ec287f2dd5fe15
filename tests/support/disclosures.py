"""Writes ERCOT's 60-day SCED disclosure, and its system lambda report, for invented units."""

import csv
import io
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from typing import IO, Any, NamedTuple
from zoneinfo import ZoneInfo

CENTRAL = ZoneInfo("America/Chicago")
NEW_LAYOUT_FROM = date(2025, 12, 5)
SMNE_HEADER = ["Interval Time", "Interval Number", "Resource Code", "Interval Value"]
LAMBDA_HEADER = "SCEDTimestamp,RepeatedHourFlag,SystemLambda,RTRDPA,RTRDPARUS,RTRDPARDS,RTOLLSL,RTOLHSL"


class Unit(NamedTuple):
    """Any figure may be a function of the Central time. None for `mwh` or `base_point` omits the row."""

    name: str
    mwh: Any = 25
    base_point: Any = 100
    lsl: Any = 40
    hsl: Any = 120
    offer: Any = ((0, 30), (120, 45))  # MW and price
    configuration: Any = ""  # a train's, such as "2" for NAME_2
    status: Any = "ON"
    is_storage: bool = False


def _curve(name: str, points: int) -> list[str]:
    return [f"{name}-{what}{point}" for point in range(1, points + 1) for what in ("MW", "Price")]


def sced_header(*, is_new: bool, is_storage: bool = False) -> list[str]:
    if is_new:
        figures = "HSL,HDL,LSL,LDL,Telemetered Resource Status,Base Point,Telemetered Net Output"
        services = ["Ramp Rate Up", "Ramp Rate Down"]
        services += [
            f"AS Capability {each}" for each in ("REGUP", "REGDN", "ECRS", "NSPIN", "RRSPFR", "RRSFFR")
        ]
        services += ["State of Charge", "Minimum SOC", "Maximum SOC"] if is_storage else []
        awards = ("NSPIN", "RRSFFR", "RRSPFR", "RRSUFR", "ECRS", "REGUP", "REGDN")
        services += [f"AS Awards {each}" for each in awards]
    else:
        figures = "HSL,HASL,HDL,LSL,LASL,LDL,Telemetered Resource Status,Base Point,Telemetered Net Output "
        services = [f"Ancillary Service {each}" for each in ("REGUP", "REGDN", "RRS", "NSRS")]
    return [
        *("SCED Time Stamp", "Repeated Hour Flag", "QSE", "DME", "Resource Name", "Resource Type"),
        *_curve("SCED1 Curve", 35),
        *_curve("SCED2 Curve", 35),
        *("Output Schedule", *figures.split(","), *services, "Bid_Type"),
        *("Start Up Cold Offer", "Start Up Hot Offer", "Start Up Inter Offer", "Min Gen Cost"),
        *_curve("Submitted TPO", 10),
        "Proxy Extension",
    ]


def moments(day: date, every: int, after: int) -> Iterator[datetime]:
    """Through the day in elapsed seconds, so that a clock change adds or drops an hour."""
    moment, end = (
        datetime.combine(each, time(0), CENTRAL).astimezone(UTC) for each in (day, day + timedelta(1))
    )
    moment += timedelta(seconds=after)
    while moment < end:
        yield moment.astimezone(CENTRAL)
        moment += timedelta(seconds=every)


def _stamp(moment: datetime) -> list[str]:
    return [f"{moment:%m/%d/%Y %H:%M:%S}", "Y" if moment.fold else "N"]


def _at(figure: Any, moment: datetime) -> Any:
    return figure(moment) if callable(figure) else figure


def smne_rows(units: Sequence[Unit], day: date) -> Iterator[Sequence[Any]]:
    yield SMNE_HEADER
    for number, moment in enumerate(moments(day, 900, 899), start=1):
        for unit in units:
            if (mwh := _at(unit.mwh, moment)) is not None:
                yield [_stamp(moment)[0], number, unit.name, mwh]


def sced_rows(units: Sequence[Unit], day: date, *, is_storage: bool = False) -> Iterator[Sequence[Any]]:
    """Runs come 20 seconds after each fifth minute or, in the old layout, after each quarter hour."""
    is_new = day >= NEW_LAYOUT_FROM
    yield (header := sced_header(is_new=is_new, is_storage=is_storage))
    blank = {name: "0" if "Curve" in name and not is_new else "" for name in header}
    curves = _curve("SCED1 Curve", 35), _curve("SCED2 Curve", 35), _curve("Submitted TPO", 10)
    for moment in moments(day, 300 if is_new else 900, 20):
        stamp = dict(zip(header, _stamp(moment), strict=False))
        for unit in units:
            now = Unit(*(_at(figure, moment) for figure in unit))
            if now.base_point is None:
                continue
            row = blank | stamp | {"QSE": "QSAMPLE", "Proxy Extension": "No"}
            row["Resource Name"] = "_".join(filter(None, (now.name, now.configuration)))
            row["Resource Type"] = "ESR" if is_storage else "CCGT90" if now.configuration else "SCGT90"
            row |= {"HSL": now.hsl, "LSL": now.lsl, "Base Point": now.base_point}
            row["Telemetered Resource Status"] = now.status
            for names in curves:
                row.update(zip(names, (figure for point in now.offer for figure in point), strict=False))
            yield list(row.values())


def write_csv(file: IO[bytes], rows: Iterable[Sequence[Any]]) -> None:
    text = io.TextIOWrapper(file, "ascii", newline="")
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(rows)
    text.detach()


def csv_of(rows: Iterable[Sequence[Any]]) -> bytes:
    write_csv(file := io.BytesIO(), rows)
    return file.getvalue()


def disclosure_zip(units: Sequence[Unit], day: date) -> tuple[str, bytes]:
    """The name and bytes of one Operating Day's zip, which is named for the day 60 days later."""
    posted, is_new = day + timedelta(60), day >= NEW_LAYOUT_FROM
    storage = [unit for unit in units if unit.is_storage and is_new]
    files: dict[str, Iterable[Sequence[Any]]] = {
        "60d_SCED_SMNE_GEN_RES": smne_rows(units, day),
        "60d_SCED_Gen_Resource_Data": sced_rows([unit for unit in units if unit not in storage], day),
        "60d_Load_Resource_Data_in_SCED": [
            ["SCED Time Stamp", "Repeated Hour Flag", "Resource Name", "Max Power Consumption", "Base Point"],
            [f"{day:%m/%d/%Y} 00:00:20", "N", "MILL_LD1", 24, 0],
        ],
        "60d_HDL_LDL_ManOverride": [["SCED Timestamp", "Repeated Hour Flag", "Resource Name", "HDL Final"]],
    }
    if is_new:
        files["60d_ESR_Data_in_SCED"] = sced_rows(storage, day, is_storage=True)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, rows in files.items():
            with archive.open(f"{name}-{f'{posted:%d-%b-%y}'.upper()}.csv", "w") as member:
                write_csv(member, rows)
    return (
        f"ext.00013052.0000000000000000.{posted:%Y%m%d}.051500000.60_Day_SCED_Disclosure.zip",
        buffer.getvalue(),
    )


def lambda_csv(days: Iterable[date], figures: Callable[[datetime], tuple[Any, Any]]) -> bytes:
    """Report NP6-323-CD for whole days. `figures` gives a run's lambda and its adder."""
    runs = (moment for day in days for moment in moments(day, 300, 20))
    return csv_of([LAMBDA_HEADER.split(","), *([*_stamp(each), *figures(each), 0, 0, 0, 0] for each in runs)])
