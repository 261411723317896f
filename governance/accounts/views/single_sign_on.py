"""The two legs of a sign-in through the provider."""

import logging

from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.oauth2.views import OAuth2CallbackView
from allauth.socialaccount.providers.openid_connect import views as openid
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from requests import RequestException

from governance.accounts import oidc

logger = logging.getLogger(__name__)


@require_POST
def start(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return openid.login(request, provider_id)
    except RequestException as error:
        logger.warning("Single sign-on failed: the provider's configuration could not be read: %r", error)
        return oidc.back_to_sign_in(request, _("The sign-in provider cannot be reached. Try again later."))
    except KeyError as error:
        return oidc.failed(request, f"the provider's configuration lacks {error}")


def finish(request: HttpRequest, provider_id: str) -> HttpResponse:
    try:
        return OAuth2CallbackView.adapter_view(oidc.Protocol(request, provider_id))(request)
    except SocialApp.DoesNotExist:
        raise Http404 from None
    except RequestException as error:
        return oidc.failed(request, repr(error))
    except KeyError as error:
        return oidc.failed(request, f"the provider's configuration or reply lacks {error}")
