"""Read a page's HTML regardless of how its template is indented."""


def html_of(response):
    """Return the HTML with each run of white space as one space."""
    return " ".join(response.text.split())
