"""Keep a request's Content-Type from choosing an arbitrary codec.

Django decodes the query string and the body with any codec that this header names, even ``hex`` or
one that produces lone surrogates. Such a codec causes an error while Django builds the request,
before any middleware runs, so the header is corrected in a ``request_started`` signal handler.
"""

import codecs
from typing import Any

from django.utils.http import parse_header_parameters

CHARSETS = ("utf-8", "utf-8-sig", "utf-16", "ascii", "iso8859-1", "cp1252")


def drop_unsupported_charset(environ: dict[str, Any], **kwargs: Any) -> None:
    """Remove a bad or unsupported charset from the Content-Type, so that Django uses UTF-8."""
    header = environ.get("CONTENT_TYPE", "")
    try:
        _media_type, parameters = parse_header_parameters(header)
        charset = parameters.get("charset", "utf-8")
        is_usable = codecs.lookup(charset).name in CHARSETS
    except (LookupError, ValueError):
        is_usable = False
    if not is_usable:
        environ["CONTENT_TYPE"] = header.partition(";")[0]
