import html

from django.utils.html import strip_tags


def words(response):
    """A page's text, with single spaces."""
    assert response.status_code == 200
    return " ".join(html.unescape(strip_tags(response.content.decode().replace("><", "> <"))).split())


def as_shown(response, **changes):
    """What a browser would post from the page's form."""
    return {**response.context["form"].initial, **changes}
