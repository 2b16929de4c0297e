from django.urls import path

from patients.views import tokens

urlpatterns = [
    path("admin/tokens/", tokens.index, name="tokens"),
    path("admin/tokens/<uuid:token_id>/revoke/", tokens.revoke, name="token-revoke"),
]
