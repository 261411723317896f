"""The last scan and each detector's state, read from the counters that scans and repairs keep."""

from django.db.models import Sum

from governance.assurance.detectors import DETECTORS, Detector, named
from governance.assurance.models import DetectorState, Scan
from governance.core.reads import Read, first_value


def last_scan() -> Scan | None:
    return Scan.objects.order_by("-pk").first()


def detector_states() -> list[tuple[Detector, DetectorState]]:
    """A detector that has never run has no `ran_at`: its count is unknown."""
    states = DetectorState.objects.in_bulk()
    dropped = [name for name, state in states.items() if name not in DETECTORS and state.open + state.accepted]
    return [(named(name), states.get(name) or DetectorState(name=name)) for name in (*DETECTORS, *dropped)]


def total(state: str = "open", detector: str | None = None) -> int:
    """`state` is "open" or "accepted"."""
    states = DetectorState.objects.filter(pk=detector) if detector else DetectorState.objects.all()
    return int(states.aggregate(total=Sum(state))["total"] or 0)


def read_open_total() -> Read[int]:
    return Read("SELECT coalesce(sum(open), 0) FROM governance.assurance_detectorstate", None, first_value)
