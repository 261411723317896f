from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "governance.review"

    def ready(self) -> None:
        from governance.council import actions
        from governance.review.changes import RETRACT, REVIEW

        actions.register(REVIEW)
        actions.register(RETRACT)
