"""A kind of job that writes a row, and waits at a gate that the test holds."""

import sys

from governance.core import sql
from governance.core.actors import current_channel, name_of
from governance.core.errors import Refusal
from governance.core.roles import Capability
from governance.jobs.kinds import Kind
from governance.jobs.models import Job
from tests.support.concurrency import wait_until

TABLE = "CREATE TABLE public.notes (text text); GRANT ALL ON public.notes TO governance_console"
CLOSE_GATE, OPEN_GATE = "SELECT pg_advisory_lock(77)", "SELECT pg_advisory_unlock(77)"
# Runs a command of the console's in a process that knows the kind below.
PROGRAM = (
    sys.executable,
    "-c",
    "import os, django; os.environ['DJANGO_SETTINGS_MODULE'] = 'config.settings'; django.setup();"
    "from governance.jobs import kinds; from tests.jobs.support import Note; kinds.register(Note);"
    "from config.cli import main; main()",
)


class Note(Kind):
    name = "note"
    needs = Capability.PROPOSE

    def title(self, args):
        return f"Note {args.get('text', '')}"

    def run(self, work):
        sql.execute("INSERT INTO public.notes VALUES (%s)", [f"{name_of(work.actor)} {current_channel()}"])
        work.progress(1, 4, "At the gate")
        while not sql.value("SELECT pg_try_advisory_xact_lock(77) FROM pg_sleep(0.05)"):
            pass
        work.report = {"notes": 1}
        work.attach("ghi chú.txt", "text/plain", [b"a" * 700_000, b"b" * 700_000])
        if work.args.get("end") == "refuse":
            raise Refusal("Not <today>.")
        if work.args.get("end") == "break":
            raise KeyError("secret")

    def summary(self, report):
        return f"Notes written: {report['notes']}."


def notes():
    return sql.column("SELECT text FROM public.notes")


def reaches(job, **wanted):
    return wait_until(lambda: Job.objects.filter(pk=job.pk, **wanted).first(), seconds=120)
