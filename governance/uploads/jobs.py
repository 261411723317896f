"""The base of the jobs that import an uploaded file."""

from dataclasses import asdict
from typing import ClassVar

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from governance.core.errors import Refusal
from governance.files import FORMATS, BadFile, ReadOptions, limits, stream_csv
from governance.jobs.kinds import Json, Kind
from governance.jobs.selectors import files
from governance.jobs.work import Work
from governance.uploads import problems
from governance.uploads.upload import Upload

LARGE_BYTES = 4 * limits.MIB


class ImportRefused(Refusal):
    """Says in one sentence that the file has problems. `error` lists them."""

    def __init__(self, name: str, error: BadFile) -> None:
        text = ngettext(
            "%(name)s has %(total)s problem. Nothing was written.",
            "%(name)s has %(total)s problems. Nothing was written.",
            error.total,
        )
        super().__init__(text % {"name": name, "total": error.total})
        self.error = error


class ImportJob(Kind):
    """Its report has what `load` returned as `done`, and the file's report as `file`."""

    template = "uploads/job.html"
    # Shows `done`, with the form's values as `fields`.
    done_template: ClassVar[str] = ""

    def load(self, upload: Upload) -> Json:
        """Imports the file, and says what was done."""
        raise NotImplementedError

    @staticmethod
    def args_for(upload: Upload) -> Json:
        return {
            "file": str(upload.stored.pk),
            "name": upload.name,
            "size": upload.stored.size,
            "options": asdict(upload.options),
            "fields": upload.fields,
        }

    def title(self, args: Json) -> str:
        return _("Import %(name)s") % args

    def is_large(self, args: Json) -> bool:
        return args["size"] > LARGE_BYTES

    def run(self, work: Work) -> None:
        stored = files.find(work.args["file"], work.actor)
        if stored is None:
            raise Refusal(_("The file is no longer kept."))
        with files.opened(stored) as stream:

            def progress(rows: int) -> None:
                work.progress(stream.tell(), stored.size, _("Read %(rows)s rows…") % {"rows": f"{rows:,}"})

            options = ReadOptions(**work.args["options"])
            upload = Upload(work.actor, stored, stream, options, work.args["fields"], progress=progress)
            try:
                work.report = {"done": self.load(upload), "done_template": self.done_template}
            except BadFile as error:
                work.report = problems.as_json(error, limits.LISTED_PROBLEMS)
                rows = stream_csv(problems.REPORT_COLUMNS, problems.report_rows(error))
                work.attach("import-errors.csv", FORMATS["csv"], rows)
                raise ImportRefused(stored.name, error) from error
            finally:
                work.report |= {"file": upload.report.as_json(), "warnings": upload.report.warnings()}
