from django.apps import AppConfig


class AssuranceConfig(AppConfig):
    name = "governance.assurance"

    def ready(self) -> None:
        from governance.assurance.changes import RepairLabels
        from governance.council import kinds

        kinds.register(RepairLabels)
