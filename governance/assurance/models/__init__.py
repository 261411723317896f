from governance.assurance.models.coverage import CoverageVerdict
from governance.assurance.models.findings import DetectorState, Finding, Scan
from governance.assurance.models.issues import Issue
from governance.review.models.samples import Sample, SampleMember

__all__ = ["CoverageVerdict", "DetectorState", "Finding", "Issue", "Sample", "SampleMember", "Scan"]
