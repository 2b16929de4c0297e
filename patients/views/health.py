from django.http import HttpRequest, JsonResponse
from django.views.decorators.http import require_safe

from patients.access import Ability, requires
from patients.services.queue.health import health


@requires(Ability.PUBLIC)
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    report = health()
    return JsonResponse(report, status=200 if report["status"] == "ok" else 503)
