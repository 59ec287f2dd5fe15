"""Statements as a bank writes them."""

from datetime import date

OURS = "0000000001"


def bai2(*details, day=date(2021, 9, 22), account=OURS, currency="USD", status=1):
    """Each of `details` is a 16 record, with any 88 records on further lines."""
    total = 500 + sum(int(each.split(",")[2] or 0) for each in details)
    lines = [line for each in details for line in each.split("\n")]
    return "\n".join(
        [
            f"01,111000038,ERCOT,{day:%y%m%d},0600,1,,,2/",
            f"02,ERCOT,111000038,{status},{day:%y%m%d},,USD,2/",
            f"03,{account},{currency},010,500,,/",
            *lines,
            f"49,{total},{len(lines) + 2}/",
            f"98,{total},1,{len(lines) + 4}/",
            f"99,{total},1,{len(lines) + 6}/\n",
        ]
    )
