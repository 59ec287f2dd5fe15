from django import template
from django.template.loader_tags import BLOCK_CONTEXT_KEY
from django.utils.html import format_html, strip_tags
from django.utils.safestring import SafeString, mark_safe
from django_tables2 import Table

register = template.Library()


@register.simple_tag(takes_context=True)
def repeat_block(context: template.Context, name: str) -> SafeString:
    """A block's text, a second time: a page names itself once, for both its heading and its tab."""
    block = context.render_context[BLOCK_CONTEXT_KEY].get_block(name)
    return mark_safe(strip_tags(block.render(context)).strip())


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
    """Each cell with its attributes, which django-tables2 would work out again for every row."""
    columns = [(column.name, column.attrs["td"].as_html()) for column in table.columns]
    return [[(attrs, row.get_cell(name)) for name, attrs in columns] for row in table.paginated_rows]
