from benchmarks import report
from benchmarks.event import Event


def measure(event: Event) -> None:
    taken = report.seconds(event.load_market)
    report.ratio("loading the market data, with its dry run", taken, "settle", event.settle_seconds, most=2)
