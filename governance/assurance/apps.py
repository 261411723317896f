from django.apps import AppConfig


class AssuranceConfig(AppConfig):
    name = "governance.assurance"

    def ready(self) -> None:
        from governance.assurance.sampling import services
        from governance.review.services import batches

        batches.BASES[services.BASIS] = services.basis
