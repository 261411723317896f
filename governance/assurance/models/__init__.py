from governance.assurance.models.coverage import CoverageVerdict
from governance.assurance.models.findings import DetectorState, Finding, Scan
from governance.review.models.samples import Sample, SampleMember

__all__ = ["CoverageVerdict", "DetectorState", "Finding", "Sample", "SampleMember", "Scan"]
