"""How a request's files are read, and what is said when they are wrong."""

import json
import re

import pytest

from tests.web.support import LAYOUT, ORDERS, QUICK, parts, plan_of, post, submit

MAP_LAYOUT = '[map]\nfile = "maps/floor.csv"\ncell = 2\n'
MAP = "START,,\nA-02-1,#,C-06-1\n"
DOUBTFUL = "order,sku,quantity,bin,Status\n1,TEA,2,C-06-1,Open\n2,MUG,1,A-02-1,Review\n"


def preview(server, files):
    return server.client.post("/v1/preview", files=files)


def test_an_error_has_file_line_and_cause(server):
    reply = post(server, parts(("Müller.csv", ORDERS + "3,TEA,x,C-06-1\n4,TEA,1,Z-99\n")))
    error = reply.json()
    assert (reply.status_code, error["kind"], error["bad_orders"]) == (422, "input", 2)
    assert (error["file"], error["line"]) == ("Müller.csv", 4)
    assert error["cause"] == "quantity 'x' is not a number"
    assert [fault["line"] for fault in error["faults"]] == [4, 5]


def test_an_error_in_the_layout_has_them_too(server):
    layout = LAYOUT.replace("aisles = 8", "aisles = 0")
    error = post(server, parts(layout=layout)).json()
    assert error["file"] == "layout.toml"
    assert layout.split("\n")[error["line"] - 1] == "aisles = 0"
    assert error["cause"].startswith("aisles must be")


def test_an_error_in_a_table_does_not_show_the_servers_folders(server):
    reply = post(server, parts(layout=MAP_LAYOUT, tables=("floor.csv", "A-02-1,,C-06-1\n")))
    assert reply.json()["file"] == "floor.csv"
    assert server.data.name + "/" not in reply.text


def test_a_questions_answer_is_given_as_options(server):
    (question,) = post(server, parts(DOUBTFUL)).json()["questions"]
    (leave_out,) = [one for one in question["answers"] if one["label"] == "leave them out"]
    (table,) = preview(server, parts(DOUBTFUL, options=leave_out["options"])).json()["tables"]
    assert (table["used"], table["skipped"][0]["lines"]) == (1, [3])
    assert ["sku", "sku"] in table["roles"]


def test_a_preview_offers_the_headers_of_a_table_that_it_cannot_read(server):
    error = preview(server, parts("Tonight\nZettel;Ding;Wieviel;Wo\n1;TEA;2;C-06-1\n")).json()
    assert error["outlines"]["orders"]["headers"] == ["Zettel", "Ding", "Wieviel", "Wo"]


@pytest.mark.parametrize("part", ["tables", "map"])
def test_a_layout_finds_its_table_among_the_uploads(server, part):
    files = parts(layout=MAP_LAYOUT, **{part: ("floor.csv", MAP)})
    assert plan_of(server, submit(server, files))["distance"] == 8


def test_orders_and_stock_may_share_a_file_name(server):
    orders, stock = "order,sku,quantity\n1,TEA,2\n", "sku,bin,quantity\nTEA,B-03-1,5\n"
    files = parts(("export.csv", orders), stock=("export.csv", stock))
    (trolley,) = plan_of(server, submit(server, files))["trolleys"]
    assert [pick["bin"] for pick in trolley["picks"]] == ["B-03-1"]


@pytest.mark.parametrize(
    ("files", "status", "words"),
    [
        (parts(stok=("stock.csv", "sku,bin\n")), 400, "did you mean 'stock'"),
        (parts(time_limit=(None, "5")), 400, "is no file"),
        ({"layout": ("layout.toml", LAYOUT)}, 400, "'orders' is missing"),
        ([*parts().items(), ("orders", ("more.csv", ORDERS))], 400, "given twice"),
        (parts() | {"options": (None, "{time_limit: 5}")}, 422, "JSON is malformed"),
        (parts(options=[1]), 422, "Expected `object`"),
        (parts(options={"time_limt": 5}), 422, "did you mean 'time_limit'"),
        (parts(options={"time_limit": "soon"}), 422, "time_limit"),
        (parts(options={"skip_bad_orders": "no"}), 422, "true or false"),
        (parts(options={"priority": 101}), 422, "priority"),
        (parts(options={"finish_by": "2099-01-01T06:00:00Z"}), 422, "needs a farm"),
        (parts(b"\x89PNG\r\n"), 422, "a picture"),
        (parts(""), 422, "orders.csv"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(server, files, status, words):
    reply = post(server, files)
    assert reply.status_code == status
    assert words in reply.json()["error"]


@pytest.mark.parametrize(
    ("media_type", "body", "status"),
    [
        ("text/csv", ORDERS, 415),
        ("multipart/form-data", ORDERS, 400),
        ("multipart/form-data; boundary=x", ORDERS, 400),
        ("application/json", "[" * 100_000, 422),
        ("application/json", '{"orders": [], "layout": {}, "stok": []}', 422),
    ],
    ids=range(5),
)
def test_a_malformed_body_is_refused_in_json(server, media_type, body, status):
    reply = server.client.post("/v1/waves", content=body, headers={"Content-Type": media_type})
    assert reply.status_code == status
    assert reply.json()["cause"]


def test_a_plan_is_replanned_from_its_file(server):
    earlier = plan_of(server, submit(server, parts()))
    more = ORDERS + "3,JAM,1,H-20-1\n"
    files = parts(more, options=QUICK | {"started": [1]}, replan=("plan.json", json.dumps(earlier)))
    first, second = plan_of(server, submit(server, files))["trolleys"]
    assert (first["picks"], second["orders"]) == (earlier["trolleys"][0]["picks"], ["3"])


def test_a_floor_sent_as_json_names_the_key_at_fault(server):
    hall = {"aisles": 2, "aisle_spacing": 0, "slots_per_block": 4}
    layout = {"hall": hall | {"slot_width": 1, "cross_aisle_width": 3}}
    files = {"layout": ("floor.json", json.dumps(layout))}
    assert server.client.post("/v1/floor", files=files).json()["key"] == "aisle_spacing"


def test_openapi_has_every_route_and_every_schema_that_it_refers_to(server):
    reply = server.client.get("/openapi.json")
    document = reply.json()
    for name in ("", "/{id}", "/{id}/finish", "/{id}/cancel", "/{id}/picklists.csv"):
        assert f"/v1/waves{name}" in document["paths"]
    referred = set(re.findall(r'"#/components/schemas/(\w+)"', reply.text))
    assert {"WaveStatus", "ErrorBody"} <= referred <= set(document["components"]["schemas"])
