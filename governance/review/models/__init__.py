from governance.review.models.assignment import Assignment
from governance.review.models.work import Batch, Endorsement, Lease

__all__ = ["Assignment", "Batch", "Endorsement", "Lease"]
