from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "governance.api"

    def ready(self) -> None:
        from governance.api.changes import Consent
        from governance.api.jobs import CastVote
        from governance.council import kinds
        from governance.jobs import kinds as job_kinds

        kinds.register(Consent)
        job_kinds.register(CastVote)
