"""Which rows are live purchases and sales of fuel, and why each of the others is not."""

import re

from disputes.uploads.books.layout.table import Row, Table, rows_text
from disputes.uploads.books.questions import COUNT, LEAVE_OUT, Topic, digest
from disputes.uploads.books.rows.free_text import REPLACING
from disputes.uploads.books.rows.labels import Labels
from disputes.uploads.books.rows.minorities import ask_about_minorities
from disputes.uploads.books.rows.soundness import PASSED_OVER, hold_misshapen, hold_unsound_cells
from disputes.uploads.books.words.facts import Fact, said_in
from disputes.uploads.books.words.formulas import without_fixed
from disputes.uploads.books.words.names import Places
from disputes.uploads.books.words.vocabulary import Role
from disputes.uploads.books.words.wording import figure_in, has_money, wording_of
from settlement.rules.faults import Findings
from settlement.rules.grouping import grouped

_COUNT_OR_NOT = {COUNT: "Count them", LEAVE_OUT: "Leave them out"}
_REVISION = re.compile(r"(?<=\d)[-_./ ]?(?:R|REV|V|AMD|AMEND|CORR) ?\d*$")
# Notes that change how every row is read, and that no column can bear out.
_UNREAD_TERMS = re.compile(
    r"(?i)\b(?:canadian|cad|pesos)\b|\b(?:in|x) (?:lots|contracts|(?:units of )?10,?000)\b"
    r"|\bend \w+ (?:is|are) (?:exclu|not inclu)|\bdates (?:shown )?are trade dates"
    r"|(?<!not )\binclud\w+ (?:an? )?\$?[\d.]+\S* (?:reservation|demand)"
)
_REFERENCE = re.compile(r"\w[\w./-]*\w|\w")
_FOOTNOTE_MARK = re.compile(r"^(?:NOTE\b)?[ :(\[]*(\*|[A-Z]\b)")


def sort_rows(table: Table, shared: frozenset[Fact], places: Places, findings: Findings) -> None:
    """`shared` is what the headings of all the book's rows say."""
    hold_misshapen(table, findings)
    _leave_out_old_versions(table)
    labels, rows = Labels(table, shared), table.live
    for row in rows:
        labels.apply(row)
    ask_about_minorities(table, rows, labels, places)
    for row in rows:
        for column in table.of(Role.PRICE):
            if not figure_in(cell := row.cells[column.at]) and (number := without_fixed(cell)) != cell:
                row.cells[column.at], row.facts = number, row.facts | {Fact.FIXED_PRICE}
    _leave_out_replaced(table)
    _ask_about_canceled_twins(table)
    _ask_about_struck(table)
    _ask_about_footnoted(table)
    question = "this has the sum of the rows above it, so it may be their total. Is it a deal that counts?"
    _count_or_not(table, [row for row in table.live if row.may_be_total], "sum", question, "it is a total")
    _ask_about_terms_in_notes(table)
    hold_unsound_cells(table, findings)


def references_in(text: str) -> list[str]:
    return [word for word in _REFERENCE.findall(text.upper()) if len(word) > 2 or not word.isdigit()]


def _count_or_not(
    table: Table, rows: list[Row], about: str, question: str, why: str, taken: str | None = None
) -> None:
    if not rows:
        return
    answer = table.ask_about(rows, about, f"{rows_text(rows)}: {question}", _COUNT_OR_NOT, taken=taken)
    for row in rows:
        row.is_held = answer is None
        row.left_out = why if answer == LEAVE_OUT else ""


def _deal(table: Table, row: Row) -> str:
    return table.text(row, Role.DEAL).upper()


def _leave_out_old_versions(table: Table) -> None:
    def version(row: Row) -> tuple[list[int], str]:
        text = table.text(row, Role.VERSION)
        numbers = [int(digits[:18]) for digits in re.findall(r"\d+", text)]
        return numbers, text.upper() if len(text) == 1 and not numbers else ""

    rows = [row for row in table.live if _deal(table, row)] if table.of(Role.VERSION) else []
    for own in grouped(rows, lambda row: (_deal(table, row), table.text(row, Role.LEG))).values():
        standing = [row for row in own if "rejected" not in map(str.lower, row.cells)] if own[1:] else own
        last = max(standing or own, key=version)
        for row in own:
            if version(row) < version(last):
                row.left_out = f"row {last.number} has a later version of its deal"


def _leave_out_replaced(table: Table) -> None:
    by_deal = grouped((row for row in table.live if _deal(table, row)), lambda row: _deal(table, row))
    doubtful = []
    for row in table.live:
        deal, replaced = _deal(table, row), []
        if (named := table.text(row, Role.REPLACES).upper()) != deal:
            replaced += by_deal.get(named, [])
        if Fact.AMENDED in row.facts and not table.of(Role.VERSION):
            replaced += [each for each in by_deal.get(deal, []) if Fact.AMENDED not in each.facts]
        for each in replaced:
            each.left_out, each.facts = f"row {row.number} replaces it", frozenset((Fact.DEAD,))
        related = table.text(row, Role.RELATED).upper() or (
            deal if table.is_literal else _REVISION.sub("", deal)
        )
        if related != deal and not row.facts & {Fact.SELL, Fact.REVERSAL} and not _is_negative(table, row):
            doubtful += by_deal.get(related, [])
        remarks = " ".join(row.cells[each.at] for each in table.of(Role.NOTE, Role.DESCRIPTION)).upper()
        doubtful += (
            each for name in {*REPLACING.findall(remarks)} - {deal} for each in by_deal.get(name, [])
        )
    question = "another purchase names this deal as its original. Does it still count?"
    _count_or_not(
        table, [row for row in dict.fromkeys(doubtful) if row.is_live], "replaced", question, "it is replaced"
    )


def _ask_about_canceled_twins(table: Table) -> None:
    telling = table.of(Role.DEAL, Role.DAY, Role.FIRST_DAY, Role.PLANT, Role.VOLUME, Role.PRICE)
    canceled = (row for row in table.rows if Fact.DEAD in row.facts)
    dead = {tuple(row.cells[each.at].strip("-()") for each in telling) for row in canceled}
    if dead and table.of(Role.DEAL) and not table.of(Role.VERSION):
        twins = [row for row in table.live if tuple(row.cells[each.at] for each in telling) in dead]
        question = "the same deal is also on a row that is canceled. Does it still count?"
        _count_or_not(table, twins, "twin", question, "another row cancels it")


def _is_negative(table: Table, row: Row) -> bool:
    return any(row.cells[each.at].startswith(("-", "(")) for each in table.of(Role.VOLUME))


def _ask_about_struck(table: Table) -> None:
    read = {each.at for each in table.columns if each.role not in PASSED_OVER}
    marks = table.sheet.marks.struck
    struck = {number for number, at in marks if at in read}
    rows = [row for row in table.live if row.number in struck]
    figures = table.of(Role.VOLUME, Role.PRICE)
    wholly = [row for row in rows if all((row.number, c.at) in marks for c in figures if row.shown[c.at])]
    for some, taken in ((wholly, LEAVE_OUT), (sorted({*rows} - {*wholly}, key=lambda row: row.number), None)):
        _count_or_not(table, some, "struck", "this is struck out. Does it count?", "it is struck out", taken)


def _ask_about_footnoted(table: Table) -> None:
    """A note names a deal by its reference, or begins with the mark that its reference ends in."""
    grave = {Fact.DEAD, Fact.FINANCIAL, Fact.SELL, Fact.DOUBT, Fact.AMENDED, Fact.REVERSAL, Fact.CUT}
    notes = [note for note in table.remarks if said_in(note).facts & grave or has_money(note)]
    for note in notes[:50]:
        named, marks = {*references_in(note)}, tuple(_FOOTNOTE_MARK.findall(note.upper()))
        rows = [
            row
            for row in table.live
            if (deal := _deal(table, row)).strip("* ") in named or deal.endswith(marks)
        ]
        _count_or_not(
            table, rows, "footnote", f"a note says “{note[:200]}”. Does it count as it stands?", note[:200]
        )


def _ask_about_terms_in_notes(table: Table) -> None:
    """Such as "Add $0.25 transport". A charge is read only from a column."""
    for note in table.remarks if not table.is_literal else ():
        wording, facts = wording_of(note), said_in(note).facts
        has_figure = any(digit in note for digit in "123456789")
        is_included = {"include", "includes", "including"} & {*wording.words} and "not" not in wording.words
        speaks_of = {
            Role.VARIABLE: wording.money and Fact.VARIABLE_CHARGE in facts and not is_included,
            Role.RETENTION: wording.is_percent and {"retention", "fuel", "loss"} & {*wording.words},
            Role.SHARE: wording.is_percent and {"share", "takes", "split", "allocated"} & {*wording.words},
            Role.ADDER: "adder" in wording.words and not table.of(Role.INDEX),
        }
        is_lacking = any(speaks and not table.of(role) for role, speaks in speaks_of.items())
        if (has_figure and is_lacking) or _UNREAD_TERMS.search(note):
            table.asker.settle(
                Topic.ROW,
                f"note:{digest(note)}",
                {COUNT: "The rows are whole as they stand"},
                subject=f"The note “{note[:200]}”",
                question=(
                    f"A note says “{note[:200]}”. Are the rows whole without it? If not, put it in the rows."
                ),
            )
