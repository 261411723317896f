from django.apps import AppConfig


class TopicsConfig(AppConfig):
    name = "governance.topics"

    def ready(self) -> None:
        from governance.council import kinds
        from governance.topics.changes import Deprecate, Merge, Move, Register, Rename, Split

        for change in (Register, Rename, Move, Deprecate, Merge, Split):
            kinds.register(change)
