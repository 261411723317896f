"""Deletes what has outlived its use. None of it is part of the audit trail."""

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.db.models import Q
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from governance.jobs.models import Job, StoredFile
from governance.jobs.selectors import jobs
from governance.jobs.services import files

FILE_DAYS = 7
JOB_DAYS = 90


def clean_up() -> dict[str, int]:
    now = timezone.now()
    old_files = list(StoredFile.objects.filter(created_at__lt=now - timedelta(FILE_DAYS)).values_list("pk", flat=True))
    files.delete(old_files)
    in_use = Q(pk__in=jobs.unfinished().filter(task_id__isnull=False).values("task_id"))
    DBTaskResult.objects.filter(~in_use, enqueued_at__lt=now - timedelta(days=1)).delete()
    return {
        "sessions": Session.objects.filter(expire_date__lt=now).delete()[0],
        "files": len(old_files),
        "jobs": Job.objects.filter(finished_at__lt=now - timedelta(JOB_DAYS)).delete()[0],
    }
