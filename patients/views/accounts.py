from django.contrib.auth.views import LoginView, LogoutView

from patients.access import Ability, requires

login = requires(Ability.PUBLIC)(LoginView.as_view(template_name="accounts/login.html"))
logout = requires(Ability.PUBLIC)(LogoutView.as_view())
