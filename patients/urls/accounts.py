from django.urls import include, path

from patients.views import accounts, logins, users

_user = [
    path("", users.detail, name="user"),
    path("password/", users.reset_password, name="user-password"),
    path("two-step/", users.reset_two_step, name="user-two-step"),
    path("unlock/", users.unlock, name="user-unlock"),
    path("deactivate/", users.set_active, {"active": False}, name="user-deactivate"),
    path("reactivate/", users.set_active, {"active": True}, name="user-reactivate"),
]

urlpatterns = [
    path("set-up/", logins.set_up, name="set-up"),
    path("login/", logins.login, name="login"),
    path("login/code/", logins.code, name="login-code"),
    path("logout/", logins.logout, name="logout"),
    path("presence/", logins.presence, name="presence"),
    path("account/", accounts.account, name="account"),
    path("account/password/", accounts.password, name="password"),
    path("account/two-step/on/", accounts.two_step_on, name="two-step-on"),
    path("account/two-step/scan/", accounts.two_step_scan, name="two-step-scan"),
    path("account/two-step/off/", accounts.two_step_off, name="two-step-off"),
    path("admin/", users.admin, name="admin"),
    path("admin/users/", users.index, name="users"),
    path("admin/users/add/", users.add, name="user-add"),
    path("admin/users/<int:user_id>/", include(_user)),
]
