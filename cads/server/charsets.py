"""Keep a request's Content-Type from choosing an arbitrary codec.

Django decodes the address and the body with any codec named there, even ``hex`` or one that makes
lone surrogates. It fails while building the request, which is too early for a middleware.
"""

import codecs
from typing import Any

from django.utils.http import parse_header_parameters

CHARSETS = ("utf-8", "utf-8-sig", "utf-16", "ascii", "iso8859-1", "cp1252")


def drop_unsupported_charset(environ: dict[str, Any], **signal: Any) -> None:
    """Remove a bad or unsupported charset from the Content-Type, so that Django uses UTF-8."""
    header = environ.get("CONTENT_TYPE", "")
    try:
        charset = parse_header_parameters(header)[1].get("charset", "utf-8")
        is_usable = codecs.lookup(charset).name in CHARSETS
    except (LookupError, ValueError):
        is_usable = False
    if not is_usable:
        environ["CONTENT_TYPE"] = header.partition(";")[0]
