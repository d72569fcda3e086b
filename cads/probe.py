"""The container's health check, as its image has no curl: ``python -m cads.probe [PORT]``."""

import sys
from http.client import HTTPConnection

if __name__ == "__main__":
    site = HTTPConnection("127.0.0.1", int(sys.argv[1]) if sys.argv[1:] else 8000, timeout=8)
    try:
        site.request("GET", "/healthz")
        answer = site.getresponse()
    except OSError as error:
        sys.exit(f"The site does not answer: {error}")
    sys.exit(None if answer.status == 200 else answer.read().decode())
