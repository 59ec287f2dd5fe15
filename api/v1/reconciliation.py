"""What became of the rows of a submission's files of deals."""

from rest_framework.serializers import CharField, IntegerField, ListField

from api.protocol.fields import Day, Decimal, Money, Shape


class LeftOutRowShape(Shape):
    file = CharField()
    row = IntegerField(source="number")
    why = CharField(source="left_out")


class PlantDayShape(Shape):
    """Net of sales and retention, and with variable charges."""

    plant = CharField(help_text="Or the Resource, for fuel that was bought for one.")
    gas_day = Day()
    mmbtu = Decimal()
    amount = Money(source="cents")
    average_price = Decimal(source="price", help_text="$ per MMBtu.")


class ReconciliationShape(Shape):
    rows = IntegerField(help_text="Those neither read nor left out wait on an error.")
    rows_read = IntegerField()
    left_out = LeftOutRowShape(many=True)
    fuel = PlantDayShape(many=True, source="days")
    proofs = ListField(child=CharField(), help_text="What agrees with the book's own amounts and totals.")
