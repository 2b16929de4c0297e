from django.urls import path

from patients.views import accounts, users

urlpatterns = [
    path("login/", accounts.login, name="login"),
    path("logout/", accounts.logout, name="logout"),
    path("admin/", users.admin, name="admin"),
    path("admin/users/", users.index, name="users"),
]
