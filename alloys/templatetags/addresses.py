from django import template

register = template.Library()


@register.filter
def is_web_address(address: str) -> bool:
    """Forms refuse a ``javascript:`` link, but a restored backup passes through no form."""
    return address.lower().startswith(("http://", "https://", "ftp://", "ftps://"))
