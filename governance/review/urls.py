from governance.core.roles import Capability
from governance.review import admin
from governance.review.views import batch, lists, my_work, notes, samples, screen, sheet, sheet_queue, undoing
from governance.ui.pages import page

urlpatterns = [
    page("review/quarantine/", admin.quarantine, "quarantine", post=Capability.DECIDE),
    page("review/decide/<uuid:id>/", lists.decide, "review_decide", get=None, post=Capability.DECIDE),
    page("review/batches/", batch.new_batch, "review_batch_new", get=None, post=Capability.DECIDE),
    page("review/batches/<uuid:id>/", batch.batch_page, "review_batch", get=Capability.DECIDE, post=Capability.DECIDE),
    page("review/", screen.review, "review", post=Capability.DECIDE),
    page("review/undo/", undoing.undo, "review_undo", get=None, post=Capability.DECIDE),
    page("review/undo/<path:code>/", undoing.undo_request, "review_undo_request", post=Capability.DECIDE),
    page("review/sheet/", sheet.sheet_page, "review_sheet", post=Capability.DECIDE),
    page("review/sheets/", sheet_queue.topic_list, "review_sheets"),
    page("review/notes/", notes.write_note, "review_note", get=None, post=Capability.PROPOSE),
    page("my-work/", my_work.my_work_page, "my_work"),
    page("review/topics/<uuid:id>/", screen.topics, "review_topics"),
    page("samples/", samples.sample_list, "samples"),
    page("samples/new/", samples.new_sample, "sample_new", get=Capability.DECIDE, post=Capability.DECIDE),
    page("samples/<int:id>/", samples.sample_page, "sample", post=Capability.DECIDE),
]
