from governance.review.models.assignment import Assignment
from governance.review.models.notes import Note, Skip
from governance.review.models.samples import Sample, SampleMember
from governance.review.models.support import Support
from governance.review.models.work import Act, Batch, Endorsement, Lease

__all__ = ["Act", "Assignment", "Batch", "Endorsement", "Lease", "Note", "Sample", "SampleMember", "Skip", "Support"]
