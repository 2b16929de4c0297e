import gc
import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gaitclinic.settings")
application = get_wsgi_application()

# Load the views now, once for all of gunicorn's processes, rather than in each first request.
import_module(settings.ROOT_URLCONF)
# Or every full collection would walk all that was just loaded, and stall the request it falls in.
gc.freeze()
