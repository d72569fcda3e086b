"""The container's health check (its image has no curl): ``python -m cads.probe [PORT]``."""

import sys
from http.client import HTTPConnection

if __name__ == "__main__":
    port = int(sys.argv[1]) if len(sys.argv) > 1 else 8000
    connection = HTTPConnection("127.0.0.1", port, timeout=8)
    try:
        connection.request("GET", "/healthz")
        response = connection.getresponse()
    except OSError as error:
        sys.exit(f"The site does not answer: {error}")
    if response.status != 200:
        sys.exit(response.read().decode())
