"""Addresses that carry a page's state."""

from django.http import QueryDict


def link(params: QueryDict, /, **changes: str | int | None) -> str:
    """Return a query string with some parameters replaced. Blanks and ``None`` are left out."""
    query = QueryDict(mutable=True)
    for name, given in params.lists():
        query.setlist(name, [text for text in given if text.strip()])
    for name, text in changes.items():
        query.setlist(name, [] if text is None else [str(text)])
    return f"?{query.urlencode()}"
