from django.apps import AppConfig


class CouncilConfig(AppConfig):
    name = "governance.council"

    def ready(self) -> None:
        from governance.council import kinds
        from governance.council.changes.policy import EditPolicy
        from governance.council.changes.seat import EndSeat, GiveSeat

        for change in (EditPolicy, GiveSeat, EndSeat):
            kinds.register(change)
