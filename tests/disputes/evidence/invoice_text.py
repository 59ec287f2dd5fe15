"""The parts of a plain invoice, as text."""

TOP = """
    Brazos Bend Gas LLC                         INVOICE
    Invoice number: BB-2102      Invoice date: 03/08/2021
    Production month: February 2021
"""


def table(*rows):
    return (
        TOP
        + "\n    Date         Description                  MMBtu      Price         Amount\n"
        + "\n".join(f"    {row}" for row in rows)
    )


def line(description, quantity="5,000", price="20.0000", amount="100,000.00"):
    return f"02/13/2021   {description:<26}{quantity:>8}{price:>11}{amount:>15}"
