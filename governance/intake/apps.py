from django.apps import AppConfig


class IntakeConfig(AppConfig):
    name = "governance.intake"

    def ready(self) -> None:
        from governance.intake.fold_in import follow
        from governance.topics.signals import topics_activated

        topics_activated.connect(follow)
