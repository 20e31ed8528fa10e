"""The page, as a supervisor uses it."""

import csv
import re
import shlex
import shutil
import subprocess
from base64 import b64encode

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.serve_rig import Server
from tests.support import ROOT, require, run_cli
from tests.web.browser import choose, drop, look, press, static_site, tab_to, type_into
from tests.web.support import LAYOUT, ORDERS, TOKEN, parts, plan_of, submit, wave_ids

CASES = ROOT / "tests/readers/cases"
TWO_WAREHOUSES = CASES / "odoo-two-warehouses/orders.csv"
WALKTHROUGH = ROOT / "docs/walkthrough.md"
PATIENCE = 30_000
SOLVING = 600_000
"""In milliseconds. A first wave may have to compile the solver."""

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    require(found, "Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=["--disable-gpu"])


@pytest.fixture
def page(browser):
    """Fails the test if a script breaks, or if anything is fetched from elsewhere."""
    with browser.new_context(locale="en-GB", timezone_id="Europe/Berlin") as context:
        context.set_default_timeout(PATIENCE)
        context.add_init_script("window.print = () => { window.wasPrinted = true; }")
        errors, urls = [], []
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("request", lambda request: urls.append(request.url))
        yield context.new_page()
    assert errors == []
    assert [url for url in urls if not re.match(r"(blob:)?http://127\.0\.0\.1:", url)] == []


@pytest.fixture
def known_floor(page, server):
    """The page of a site that has given its floor, and nothing else."""
    server.client.put("/v1/site", json={})
    page.goto(f"{server.url}/#floor")
    drop(page, "#floor-view", {"layout.toml": LAYOUT})
    with page.expect_response("**/v1/site"):
        page.get_by_role("button", name="Use this floor").click()
    expect(page.get_by_text("8 aisles, A to H").first).to_be_visible()
    return page


def wait_for_lists(page):
    expect(page.get_by_role("heading", name="The pick lists are ready")).to_be_visible(
        timeout=SOLVING
    )


def picks_of_latest(server):
    trolleys = plan_of(server, wave_ids(server)[-1])["trolleys"]
    picks = (pick for trolley in trolleys for pick in trolley["picks"])
    return sorted((pick["sku"], pick["quantity"], pick["bin"]) for pick in picks)


def picked(pick_lists):
    """A walk and its reverse are equally short, so the stops' order is left out."""
    rows = csv.DictReader(pick_lists.decode().splitlines())
    return sorted((row["order"], row["sku"], row["quantity"], row["bin"]) for row in rows)


def test_from_an_empty_folder_to_printed_lists_by_keyboard_and_tomorrow_in_one_click(
    page, tmp_path
):
    require(shutil.which("pdftotext"), "pdftotext is not installed")
    with Server(tmp_path) as server:
        page.goto(server.url)
        expect(page.get_by_role("button", name="Try the example wave")).to_be_visible()
        look(page, "1-first-visit")
        choose(page, "Choose a file", TWO_WAREHOUSES)

        type_into(page, "Number of aisles", "0")
        expect(page.get_by_label("Number of aisles")).to_have_attribute("aria-invalid", "true")
        look(page, "2-floor-at-fault")
        type_into(page, "Number of aisles", "5")
        type_into(page, re.compile("^Baskets"), "4")
        expect(page.get_by_text("5 aisles, A to E. A trolley takes 4 baskets.")).to_be_visible()
        page.locator("#drawing").evaluate("image => image.decode()")
        look(page, "3-floor")
        with page.expect_download() as download:
            press(page, "Download as a layout file", "link")
        download.value.save_as(tmp_path / "layout.toml")
        page.keyboard.press("Shift+Tab")
        page.keyboard.press("Shift+Tab")
        press(page, "Use this floor")

        expect(page.get_by_text("names several sites, 'WH', 'WH2'")).to_be_visible()
        expect(page.get_by_role("button", name="Plan the wave")).to_be_disabled()
        look(page, "4-question")
        press(page, "Plan 'WH' as this floor")
        expect(page.get_by_text("2 orders with 3 lines to pick")).to_be_visible()
        expect(page.get_by_text("2 of 5 rows left out")).to_be_visible()
        expect(page.locator(".roles")).to_contain_text("OrderReference")
        look(page, "5-read")
        press(page, "Plan the wave")
        wait_for_lists(page)
        look(page, "6-ready")

        with page.context.expect_page() as opened:
            press(page, "Print the pick lists", "link")
        report = opened.value
        expect(report.locator("body")).to_have_attribute("data-only", "sheets")
        assert report.evaluate("window.wasPrinted")
        look(report, "7-report")
        pdf = ["pdftotext", "-layout", "-", "-"]
        printed = subprocess.run(pdf, input=report.pdf(), capture_output=True).stdout.decode()
        assert printed.count("\f") == 1
        assert all(bin in printed for bin in ("A-02-1", "C-06-1", "D-04-1"))
        assert "MUG-300" not in printed and "NUT-200" not in printed
        picks_today = picks_of_latest(server)

        server.kill()
        server.start()
        page.goto(server.url)
        drop(page, "#orders-drop", {"tuesday.csv": TWO_WAREHOUSES.read_text()})
        page.get_by_role("button", name="Plan the wave").click()
        wait_for_lists(page)
        assert (len(wave_ids(server)), picks_of_latest(server)) == (2, picks_today)
        lists = server.client.get(f"/v1/waves/{wave_ids(server)[0]}/picklists.csv").content

    # The walk-through ends with the same wave in a terminal.
    (command,) = re.findall("^pickwave (solve .*)", WALKTHROUGH.read_text(), re.MULTILINE)
    shutil.copy(TWO_WAREHOUSES, tmp_path)
    assert run_cli(*shlex.split(command), cwd=tmp_path).returncode == 0
    in_terminal = (tmp_path / "tonight/picklists.csv").read_bytes()
    assert picked(in_terminal) == picked(lists)


def test_the_example_is_watched_finished_early_and_leaves_the_site_alone(page, server):
    server.client.put("/v1/site", json={})
    page.goto(server.url)
    press(page, "Try the example wave")
    expect(page.get_by_text("120 orders with")).to_be_visible()
    tab_to(page, page.get_by_text("Pickers and time"))
    page.keyboard.press("Enter")
    type_into(page, "Pickers on the shift", "3")
    page.get_by_label("Time to look").select_option("30 minutes")
    expect(page.get_by_text("3 pickers from 06:00")).to_be_visible()
    look(page, "example-1-read")
    press(page, "Plan the wave")

    expect(page.get_by_text("is the shortest walk so far")).to_be_visible(timeout=SOLVING)
    expect(page.locator("#chart .curve")).to_be_attached()
    look(page, "example-2-planning")
    press(page, "Finish now")
    wait_for_lists(page)
    look(page, "example-3-ready")
    plan = plan_of(server, wave_ids(server)[-1])
    assert {trolley["picker"] for trolley in plan["trolleys"]} == {1, 2, 3}
    expect(page.locator(".totals")).to_contain_text(f"{plan['distance']:,.0f}"[:-1])
    assert server.client.get("/v1/site").json()["floor"] is None

    with page.context.expect_page() as opened:
        press(page, "Trolley 2 ", "link")
    report = opened.value
    report.set_viewport_size({"width": 390, "height": 800})
    first_pick = report.locator("#trolley-2 .picks tbody tr").first
    first_pick.click()
    expect(first_pick).to_have_class(re.compile("picked"))
    assert report.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_drawn_floor_a_stock_and_a_size_that_only_the_user_knows(page, server):
    server.client.put("/v1/site", json={})
    page.goto(f"{server.url}/#floor")
    drop(page, "#floor-view", {"hall.csv": "A-01,,B-01\n"})
    expect(page.get_by_text("This floor cannot be used yet")).to_be_visible()
    drop(page, "#floor-view", {"hall.csv": server.client.get("/static/floor-sample.csv").text})
    expect(page.get_by_text("Its bins have names such as")).to_be_visible()
    look(page, "drawn-1-floor")
    page.get_by_role("button", name="Use this floor").click()

    drop(page, "#orders-drop", {"orders.csv": "order,sku,quantity,unit\n1,EGG,2,Box\n"})
    expect(page.locator("#check").get_by_role("button", name="Add a stock file")).to_be_visible()
    assert "--" not in page.locator("#check").inner_text()
    look(page, "drawn-2-no-bins")
    drop(page, "#stock-drop", {"stock.csv": "sku,bin,quantity,unit\nEGG,C-02,99,pcs\n"})
    type_into(page, "How many in one Box?", "12")
    look(page, "drawn-3-size")
    page.keyboard.press("Enter")
    expect(page.get_by_text("one Box is 12, in this export only")).to_be_visible()
    page.get_by_role("button", name="Plan the wave").click()
    wait_for_lists(page)
    assert picks_of_latest(server) == [("EGG", 24, "C-02")]

    page.get_by_role("link", name="Plan another wave").click()
    drop(page, "#orders-drop", {"later.csv": "order,sku,quantity,unit\n2,TEA,1,Box\n"})
    expect(page.get_by_text("Last time you gave a stock file too")).to_be_visible()

    # A box of eggs says nothing about a box of tea.
    drop(page, "#stock-drop", {"stock.csv": "sku,bin,quantity,unit\nTEA,C-02,99,pcs\n"})
    type_into(page, "How many in one Box?", "6")
    page.get_by_label("Remember it").check()
    with page.expect_response("**/v1/site"):
        press(page, "Count them so")
    (answer,) = server.client.get("/v1/site").json()["answers"]
    assert answer["options"] == {"units": {"Box": 6}}


def test_a_page_left_open_on_a_wave_takes_a_drop_and_the_floor_as_it_is_now(known_floor, server):
    page = known_floor
    page.goto(f"{server.url}/#wave={submit(server, parts())}")
    wait_for_lists(page)
    site = server.client.get("/v1/site").json()
    smaller = LAYOUT.replace("aisles = 8", "aisles = 2")
    site["floor"]["layout"]["content"] = b64encode(smaller.encode()).decode()
    server.client.put("/v1/site", json=site).raise_for_status()
    drop(page, "#wave-view", {"tuesday.csv": ORDERS})
    expect(page.get_by_text("there is no aisle C")).to_be_visible()


def test_columns_are_chosen_and_bad_orders_are_left_out_for_one_file_only(known_floor):
    page = known_floor
    orders = "Zettel,sku,quantity,bin\n1,TEA,2,C-06-1\n2,MUG,1,Z-99-1\n"
    drop(page, "#orders-drop", {"orders.csv": orders})
    press(page, "Change how the file is read")
    look(page, "faults-1-columns")
    page.locator("#role-order").select_option("Zettel")
    expect(page.get_by_text("Unknown bin 'Z-99-1'")).to_be_visible()
    expect(page.locator("#role-order")).to_be_focused()
    page.locator("#adjust summary").click()
    look(page, "faults-2-bin")
    press(page, "Leave out 1 order and plan the rest")
    expect(page.get_by_text("1 order left out, and on no pick list")).to_be_visible()
    look(page, "faults-3-left-out")

    drop(page, "#orders-drop", {"tuesday.csv": orders})
    expect(page.get_by_text("This cannot be planned as it is")).to_be_visible()
    press(page, "Forget: Order: column 'Zettel'")
    expect(page.locator("#check-body")).to_contain_text("order column")


def test_several_answers_are_combined(known_floor):
    page = known_floor
    drop(page, "#orders-drop", {"orders.csv": TWO_WAREHOUSES.read_text()})
    page.get_by_text("More than one of these").click()
    for site in ("'WH'", "'WH2'"):
        page.get_by_role("checkbox", name=site).check()
    press(page, "Use those ticked")
    expect(page.get_by_text("3 orders with 5 lines to pick")).to_be_visible()


def test_users_text_stays_text(known_floor):
    page, markup = known_floor, "<img class=planted src=x>"
    rows = f"{markup},{markup},1,C-06-1,x\n2,TEA,1,{markup},x\n"
    drop(page, "#orders-drop", {f"{markup}.csv": f"order,sku,quantity,bin,{markup}\n{rows}"})
    expect(page.locator("#check-body")).to_contain_text(f"Unknown bin '{markup}'")
    assert page.locator(".planted").count() == 0
    press(page, "Leave out 1 order")
    expect(page.get_by_text(f"Other columns: {markup}")).to_be_visible()
    press(page, "Plan the wave")
    wait_for_lists(page)
    expect(page.locator("#result")).to_contain_text(markup)
    assert page.locator(".planted").count() == 0
    page.goto(page.get_by_role("link", name="Open the report").evaluate("link => link.href"))
    expect(page.locator("#trolley-1")).to_contain_text(markup)
    assert page.locator(".planted").count() == 0


def test_a_drawn_bins_name_stays_text_in_the_enlarged_drawing(page, server):
    server.client.put("/v1/site", json={})
    page.goto(f"{server.url}/#floor")
    drop(page, "#floor-view", {"hall.csv": "START,\n<g/>,#\n"})
    expect(page.get_by_text("names such as <g/>")).to_be_visible()
    with page.context.expect_page() as opened:
        press(page, "A drawing of the floor", "link")
    expect(opened.value.locator("text", has_text="<g/>").first).to_be_attached()


def test_a_page_of_another_origin_cannot_make_the_browser_submit_or_read(page, server, tmp_path):
    before = wave_ids(server)
    script = """async ([url, orders, layout]) => {
        const body = new FormData();
        body.append("orders", new File([orders], "orders.csv"));
        body.append("layout", new File([layout], "layout.toml"));
        await fetch(url, {method: "POST", body, mode: "no-cors"}).catch(() => {});
        return fetch(url).then(() => "read", () => "blocked");
    }"""
    other = tmp_path / "other.html"
    other.write_text("<p>Another site")
    with static_site(tmp_path) as url:
        page.goto(f"{url}/other.html")
        assert page.evaluate(script, [f"{server.url}/v1/waves", ORDERS, LAYOUT]) == "blocked"
    assert wave_ids(server) == before

    page.goto(server.url)
    assert page.evaluate(script, [f"{server.url}/v1/waves", ORDERS, LAYOUT]) == "read"
    assert len(wave_ids(server)) == len(before) + 1


def test_with_a_token_the_page_asks_for_it_once(page, tmp_path):
    with Server(tmp_path, env={"PICKWAVE_TOKEN": TOKEN}) as server:
        page.goto(f"{server.url}/v1/waves/0123456789abcdef/report.html")
        type_into(page, "Access token", "a guess")
        page.keyboard.press("Enter")
        expect(page.get_by_text("That is not the token.")).to_be_visible()
        look(page, "sign-in")
        type_into(page, "Access token", TOKEN)
        page.keyboard.press("Enter")
        expect(page.get_by_role("heading", name="Plan a wave")).to_be_visible()
        assert page.goto(f"{server.url}/v1/waves").json() == {"waves": []}
