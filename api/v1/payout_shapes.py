"""What goes in and out about cash positions, payout batches and hold-backs."""

from rest_framework.serializers import BooleanField, CharField

from api.protocol.fields import Choice, Day, Flag, Many, Moment, Money, Reference, Shape, Text
from api.v1.ids import InvoiceNumber
from invoicing.payments.wires import VERSIONS


class PayeeShape(Shape):
    invoice = CharField(source="invoice.reference")
    qse = CharField(source="invoice.qse.code")
    amount = Money(source="cents", help_text="Positive.")
    account_ending = CharField(source="account.ending", allow_null=True, help_text="With none, it waits.")


class PayoutShareShape(PayeeShape):
    held_back = BooleanField(source="invoice.is_held")
    account_is_changing = BooleanField(help_text="Other bank details are waiting for approval.")


class CashPositionShape(Shape):
    id = CharField(source="issue.notice.number", help_text="The number of the issue's Market Notice.")
    billed = Money()
    received = Money()
    paid_out = Money()
    batched = Money(help_text="In open batches.")
    shares = PayoutShareShape(
        many=True, source="payouts", help_text="Of the money on hand that is in no batch."
    )
    digest = CharField(help_text="Send it to make a batch of just these shares.")


class BatchPaymentShape(PayeeShape):
    end_to_end_id = CharField()
    is_open = BooleanField(help_text="It is neither confirmed as sent nor canceled.")
    cash_entry = CharField(source="entry.number", allow_null=True, help_text="Once it is confirmed as sent.")


class PayoutBatchShape(Shape):
    id = CharField(source="number", help_text="Such as B-000012.")
    notice = CharField(source="issue.notice.number")
    made_at = Moment(source="at")
    canceled_at = Moment(source="cancellation.at", allow_null=True)
    total = Money()
    sent = Money()
    open = Money()
    payments = BatchPaymentShape(many=True)


class NewBatchShape(Shape):
    notice = Reference(help_text="The id of the cash position.")
    digest = Text(help_text="The cash position's, as you read it.")


class BatchFileShape(Shape):
    format = Choice(["csv", *VERSIONS], default=VERSIONS[0])
    despite_warnings = Flag(default=False, help_text="Give it although an account was replaced, or the like.")


class SentPaymentShape(Shape):
    end_to_end_id = Reference()
    day = Day()
    reference = Reference(help_text="The bank's.")


class ConfirmationShape(Shape):
    payments = Many(SentPaymentShape(), allow_empty=False)


class HoldBackShape(Shape):
    id = CharField(source="reference", help_text="The invoice's number.")
    qse = CharField(source="qse.code")


class NewHoldBackShape(Shape):
    invoice = InvoiceNumber()
