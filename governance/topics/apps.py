from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class TopicsConfig(AppConfig):
    name = "governance.topics"

    def ready(self) -> None:
        from governance.council import kinds
        from governance.jobs import kinds as job_kinds
        from governance.topics import changes
        from governance.topics.jobs import ApproveTopic, ImportTopics, StartAxis
        from governance.ui import navigation

        for change in (
            changes.Register,
            changes.Rename,
            changes.Move,
            changes.Deprecate,
            changes.Merge,
            changes.Split,
            changes.NewEdition,
            changes.ChangeOwner,
            changes.StartAxis,
        ):
            kinds.register(change)
        job_kinds.register(ImportTopics)
        job_kinds.register(StartAxis)
        navigation.add(navigation.Section.REGISTRY, 20, _("Topics"), "topics")
        job_kinds.register(ApproveTopic)
