from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from django_tables2 import Table

register = template.Library()


@register.simple_block_tag
def capture(content: SafeString) -> SafeString:
    """For text that is wanted twice: a page names itself once, for both its heading and its tab."""
    return mark_safe(content.strip())


@register.simple_block_tag
def scroll(content: SafeString, *name: object, narrow: bool = False, tall: bool = False) -> SafeString:
    """Around a table, so that it scrolls sideways by touch or keyboard. A screen reader says its name.

    A `tall` one scrolls down too, which keeps whatever follows hundreds of rows within reach.
    """
    return format_html(
        '<div class="scroll{}" tabindex="0" role="region" aria-label="{}">{}</div>',
        " narrow" * narrow + " tall" * tall,
        "".join(map(str, name)),
        content,
    )


@register.filter
def rows_of_cells(table: Table) -> list[list[tuple[SafeString, object]]]:
    """Each cell with its attributes, which django-tables2 would calculate again for every row."""
    columns = [(column.name, column.attrs["td"].as_html()) for column in table.columns]
    return [[(attrs, row.get_cell(name)) for name, attrs in columns] for row in table.paginated_rows]
