from governance.assurance.views import coverage, findings, put_back, quality, resolve
from governance.core.roles import Capability
from governance.ui.pages import page

urlpatterns = [
    page("coverage/", coverage.by_axis, "coverage"),
    page("coverage/entities/", coverage.members, "coverage_entities"),
    page("findings/", findings.findings, "findings"),
    page("findings/scan/", findings.start_scan, "scan", get=None, post=Capability.PROPOSE),
    page("quality/", quality.proposer_quality, "quality"),
    page("findings/put-back/", put_back.put_back, "findings_put_back", get=Capability.DECIDE, post=Capability.DECIDE),
    page("findings/resolve/", resolve.resolve, "findings_resolve", get=Capability.DECIDE, post=Capability.DECIDE),
]
