from playwright.sync_api import expect

from governance.jobs import services
from tests.jobs.support import OPEN_GATE, notes


def test_the_page_follows_a_job_cancels_one_and_offers_the_next_ones_file(note, gate, working, reviewer, visit):
    page = visit(reviewer, "/admin/jobs/")
    expect(page.locator("main")).to_contain_text("There are no jobs")

    def open_new_job():
        page.goto(f"/admin/jobs/{services.start(actor=reviewer, kind=note).pk}/")
        page.get_by_role("button", name="Cancel the job").focus()
        expect(page.get_by_role("progressbar")).to_have_attribute("value", "1", timeout=60_000)
        expect(page.locator("#job-progress")).to_contain_text("At the gate 25%")

    open_new_job()
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("reviewer cancelled it. Nothing was changed.")

    open_new_job()
    gate.execute(OPEN_GATE)
    expect(page.get_by_role("status")).to_contain_text("Notes written: 1.", timeout=60_000)
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert (download.value.suggested_filename, download.value.path().stat().st_size) == ("ghi chú.txt", 1_400_000)
    assert len(notes()) == 1
