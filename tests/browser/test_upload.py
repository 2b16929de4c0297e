from playwright.sync_api import expect

from tests.browser.steps import add_patient, assert_usable, upload
from tests.patients.records import walk_csv

DROP = """text => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], "dropped.csv"));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


def test_a_dropped_file_survives_a_wrong_date_and_leads_to_its_report(page):
    add_patient(page)
    page.evaluate(DROP, walk_csv().decode())
    expect(page.get_by_role("list", name="Chosen files")).to_contain_text("dropped.csv")
    page.get_by_label("Date of the walk").fill("1970-01-01")
    page.get_by_role("button", name="Upload and analyse").click()
    expect(page.get_by_role("alert")).to_contain_text("before the patient was born")
    assert_usable(page)

    page.get_by_label("Date of the walk").fill("2024-01-01")
    page.get_by_role("button", name="Upload and analyse").click()
    page.wait_for_url("**/reports/**")


def test_a_dropped_folder_keeps_its_walks_apart_and_its_own_name_to_itself(page, tmp_path):
    visit = tmp_path / "Jane Roe"
    for walk, pattern in {"walk 1": "healthy", "walk 2": "crouch"}.items():
        (visit / walk).mkdir(parents=True)
        (visit / walk / "export.csv").write_bytes(walk_csv(pattern))
    (visit / "letter.pdf").write_text("%PDF-1.4")
    (visit / "Thumbs.db").write_text("pictures")
    add_patient(page)
    browser = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(visit)], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        browser.send("Input.dispatchDragEvent", {"type": step, "x": 300, "y": 300, "data": data})
    chosen = page.locator(".chosen span")
    expect(chosen).to_have_count(3)
    names = ["letter.pdf", "walk 1 - export.csv", "walk 2 - export.csv"]
    assert sorted(chosen.all_inner_texts()) == names
    page.get_by_role("button", name="Upload and analyse").click()
    expect(page.get_by_text("Left out, as not a recording: letter.pdf.")).to_be_visible()


def test_a_failure_is_explained_and_the_file_is_kept(page):
    add_patient(page)
    upload(page, {"name": "letter.txt", "mimeType": "text/plain", "buffer": b"Dear colleague,\n"})
    expect(page.get_by_role("heading", name="The analysis failed")).to_be_visible()
    expect(page.get_by_role("link", name="letter.txt")).to_be_visible()
    assert_usable(page)
    page.get_by_role("button", name="Try again").click()
    expect(page.locator(".status-failed")).to_have_count(2)


def test_a_slow_upload_holds_off_the_idle_timeout(page):
    page.clock.install()
    add_patient(page)
    slow = {"offline": False, "latency": 0, "downloadThroughput": -1, "uploadThroughput": 50_000}
    network = page.context.new_cdp_session(page)
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", slow)
    upload(page, {"name": "long.csv", "mimeType": "text/csv", "buffer": bytes(10_000_000)})
    progress = page.locator(".sending")
    # The click accounts for the first report. Only the upload can account for the second.
    for _ in range(2):
        expect(progress).not_to_have_text(progress.inner_text())
        with page.expect_response("**/presence/") as reported:
            page.clock.fast_forward("00:31")
        assert (reported.value.request.method, reported.value.status) == ("POST", 200)
