"""A template filter that decides whether a stored URL is safe to link to."""

from django import template

register = template.Library()


@register.filter
def is_web_url(url: str) -> bool:
    """Return whether a URL uses HTTP, HTTPS, FTP or FTPS.

    Forms refuse a ``javascript:`` URL, but the data of a restored backup passes through no form.
    """
    return url.lower().startswith(("http://", "https://", "ftp://", "ftps://"))
