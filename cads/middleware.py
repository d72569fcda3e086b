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


def refuse_admin_nulls(get_response: View) -> View:
    """Django's admin hands its parameters to the database, and PostgreSQL takes no NUL."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith("/admin/") and "%00" in request.GET.urlencode():
            message = "The address holds a null character."
            return HttpResponse(message, content_type="text/plain", status=400)
        return get_response(request)

    return middleware
