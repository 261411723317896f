from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ReviewConfig(AppConfig):
    name = "governance.review"

    def ready(self) -> None:
        from governance.core.roles import Capability
        from governance.council import actions
        from governance.council.signals import quorum_changed
        from governance.jobs import kinds as job_kinds
        from governance.review.changes import REOPEN, RETRACT, REVIEW
        from governance.review.jobs import CommitBatch, PreviewBatch, Undo
        from governance.review.models.assignment import Zone
        from governance.review.selectors import tally
        from governance.review.selectors.notes import COLLEAGUE_PICKER
        from governance.review.services.settling import settle
        from governance.review.views import my_work
        from governance.ui import navigation, pickers
        from governance.ui.navigation import Section

        quorum_changed.connect(settle)
        actions.register(REVIEW)
        actions.register(RETRACT)
        actions.register(REOPEN)
        pickers.register("colleague", COLLEAGUE_PICKER)
        navigation.add(Section.TOP, 1, _("My work"), "my_work", badge=my_work.badge, needs=Capability.PROPOSE)
        navigation.add(Section.REVIEW, 5, _("By topic"), "review_sheets", also=("review/sheet/",))
        navigation.add(
            Section.REVIEW, 10, _("Candidates"), "review", badge=lambda request: tally.read_total(Zone.CANDIDATE)
        )
        navigation.add(
            Section.REVIEW, 30, _("Quarantine"), "quarantine", badge=lambda request: tally.read_total(Zone.QUARANTINE)
        )
        job_kinds.register(PreviewBatch)
        job_kinds.register(CommitBatch)
        job_kinds.register(Undo)
