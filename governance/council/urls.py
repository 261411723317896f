from governance.core.roles import Capability
from governance.council.views import policies, queue, request
from governance.ui.pages import page

urlpatterns = [
    page("policies/", policies.policies_page, "policies"),
    page("policies/seats/", policies.seats_page, "seats"),
    page("policies/actions/", policies.actions_page, "action_risks"),
    page(
        "policies/quorum/<str:risk_level>/",
        policies.edit_policy,
        "policy_edit",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page(
        "policies/seats/give/", policies.give_seat, "seat_give", get=Capability.ADMINISTER, post=Capability.ADMINISTER
    ),
    page(
        "policies/seats/<int:key>/end/",
        policies.end_seat,
        "seat_end",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page(
        "policies/actions/accept/",
        policies.accept_risk,
        "risk_accept",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page(
        "policies/removal/",
        policies.edit_removal_policy,
        "removal_policy_edit",
        get=Capability.ADMINISTER,
        post=Capability.ADMINISTER,
    ),
    page("requests/", queue.queue_page, "requests", post=Capability.PROPOSE),
    page("requests/<path:code>/", request.request_page, "request", post=Capability.PROPOSE),
]
