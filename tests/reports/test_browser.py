import re

from pickwave._reports import page, write_plan
from tests.reports.browser import examine, printed_pages
from tests.reports.support import loaded, named, repeated

MARKUP = '</noscript></title></svg><script>document.title=1</script><img src="x.png">&amp;{{1}}'


def test_the_page_shows_the_plan_keeps_markup_as_text_and_loads_nothing(tmp_path):
    write_plan(*named(MARKUP), tmp_path)
    seen = examine(
        tmp_path,
        """return {
            title: page.title,
            headline: texts("h1"),
            elements: all("script, img, link, [src]").map((node) => node.tagName),
            links: all("[href]").map((link) => all(link.getAttribute("href")).length),
            requests: window.performance.getEntriesByType("resource").length,
            notes: texts("#notes dd"),
            unplanned: texts("#unplanned td"),
            trolleys: all("#trolleys tbody tr").map((row) => texts("td", row).join("|")),
            picks: texts("#trolley-2 tbody tr:last-child td"),
            stops: texts("#trolley-1 .stops text").sort(),
            mapWidth: all("figure svg")[0].getBoundingClientRect().width,
            overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
        }""",
    )
    assert seen.pop("mapWidth") > 200
    assert seen == {
        "title": "Pick plan: 3 orders on 2 trolleys",
        "headline": ["20.0% less walking than the baseline"],
        "elements": ["SCRIPT"],
        "links": [1] * 5,
        "requests": 0,
        "notes": [MARKUP],
        "unplanned": [f"{MARKUP} too", MARKUP],
        "trolleys": ["Trolley 1|2|3|3|5|32.00||not proven", "Trolley 2|1|1|2|2|48.00||not proven"],
        "picks": ["2", MARKUP, MARKUP, "0.5", "0.5", "1", MARKUP],
        "stops": ["1", "2", "3"],
        "overflow": 0,
    }


def test_late_sheets_of_700_trolleys_are_built_only_when_wanted(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "EAGER_PICKS", 100)
    write_plan(*repeated(700), tmp_path)
    seen = examine(
        tmp_path,
        """const before = all("figure svg").length;
        window.dispatchEvent(new Event("beforeprint"));
        return [before, all("figure svg").length, texts("#trolley-700 tbody tr:last-child td")]""",
    )
    assert seen == [20, 700, ["3", "B1", "jam", "2", "2", "3", "700/2"]]


def test_a_late_sheet_keeps_markup_as_text_too(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "EAGER_PICKS", 0)
    write_plan(*named(MARKUP), tmp_path)
    seen = examine(
        tmp_path,
        """window.dispatchEvent(new Event("beforeprint"));
        window.print = () => {};
        all("#trolley-2 button")[0].click();
        return [all("script, img").length, texts(".chosen td").at(-1), page.body.dataset.only]""",
    )
    assert seen == [1, MARKUP, "sheet"]


def test_a_trolley_prints_on_one_page_and_a_very_long_list_runs_on(tmp_path, monkeypatch):
    monkeypatch.setattr(page, "EAGER_PICKS", 200)
    sizes = 8, 30, 31, 84, 85, 144, 200
    plan, wave = loaded(*sizes)
    write_plan(plan, wave, tmp_path)
    overview, *sheets, overflow = printed_pages(tmp_path)
    assert "than the baseline" in overview
    assert "Trolley 7, continued" in overflow
    sheets[-1] += overflow
    for route, sheet in zip(plan.trolleys, sheets, strict=True):
        assert sheet.split()[:2] == ["Trolley", str(route.id)]
        assert sorted(re.findall(r"SKU-\d+", sheet)) == [pick.sku for pick in route.picks]
