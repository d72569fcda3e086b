"""A cached ``include`` for the search page, whose long lists are slow to render."""

from collections.abc import Hashable
from functools import lru_cache

from django import template
from django.utils.safestring import SafeString

register = template.Library()

MAX_CACHED_FRAGMENTS = 1024  # A row of results takes about 5 kB, with its key.


@register.simple_tag(takes_context=True)
def include_cached(context: template.Context, template_name: str, **values: Hashable) -> str:
    """Like ``{% include template_name with ... only %}``, but reuse the HTML for equal values.

    The template sees nothing but the values, and they are the cache's key, so the HTML cannot go
    out of date. Pass strings, numbers and tuples, never a model instance, which hashes by its id.
    """
    assert context.template is not None
    fragment = context.template.engine.get_template(template_name)
    return _render(fragment, **values)


@lru_cache(maxsize=MAX_CACHED_FRAGMENTS)
def _render(fragment: template.Template, /, **values: Hashable) -> SafeString:
    return fragment.render(template.Context(values))
