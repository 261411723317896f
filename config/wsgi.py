import os

from django.core.wsgi import get_wsgi_application

from config.sub_path import mounted

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = mounted(get_wsgi_application())
