from tests.disputes.checking import market

__all__ = ["market"]
