from governance.assurance.views import coverage, findings, quality, resolve, samples
from governance.core.roles import Capability
from governance.ui.pages import page

urlpatterns = [
    page("coverage/", coverage.by_axis, "coverage"),
    page("coverage/entities/", coverage.members, "coverage_entities"),
    page("findings/", findings.findings, "findings"),
    page("findings/scan/", findings.start_scan, "scan", get=None, post=Capability.PROPOSE),
    page("quality/", quality.proposer_quality, "quality"),
    page("findings/resolve/", resolve.resolve, "findings_resolve", get=Capability.DECIDE, post=Capability.DECIDE),
    page("samples/", samples.sample_list, "samples"),
    page("samples/new/", samples.new_sample, "sample_new", get=Capability.DECIDE, post=Capability.DECIDE),
    page("samples/<int:id>/", samples.sample_page, "sample", post=Capability.DECIDE),
]
