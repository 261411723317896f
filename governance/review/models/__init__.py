from governance.review.models.assignment import Assignment
from governance.review.models.samples import Sample, SampleMember
from governance.review.models.work import Batch, Endorsement, Lease

__all__ = ["Assignment", "Batch", "Endorsement", "Lease", "Sample", "SampleMember"]
