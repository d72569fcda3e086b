from django.http import HttpRequest, HttpResponse, JsonResponse

from alloys.middleware import View
from alloys.tables.reading import LARGEST_UPLOAD

FORM_ALLOWANCE = 10**6  # bytes beside the file


def limit_uploads(get_response: View) -> View:
    """Refuse an oversized request before anything parses it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH") or "0"
        if not length.isdecimal() or int(length) <= LARGEST_UPLOAD + FORM_ALLOWANCE:
            return get_response(request)
        message = f"The upload is larger than the limit of {LARGEST_UPLOAD // 10**6} MB."
        if request.path.startswith("/api/"):
            return JsonResponse({"file": [message]}, status=413)
        return HttpResponse(message, content_type="text/plain", status=413)

    return middleware
