"""Who may ask, what an upload may reach, and the limits."""

import http.client
import json
from contextlib import closing

import httpx
import pytest

from benchmarks.farm_rig import free_port, get, metric, wait_for
from benchmarks.serve_rig import Server
from pickwave._web.config import Config, Limits
from pickwave._web.uploads import MAX_AT_ONCE, MAX_PARTS
from pickwave_common.errors import InputError
from tests.support import run_cli
from tests.web.support import (
    EXAMPLE,
    LAYOUT,
    ORDERS,
    QUICK,
    TOKEN,
    endless_wave,
    parts,
    plan_of,
    post,
    submit,
    wave_ids,
)


def head_only(server, length):
    """A connection that has announced an upload of this length, and sent none of it."""
    connection = http.client.HTTPConnection(server.url.removeprefix("http://"), timeout=50)
    connection.putrequest("POST", "/v1/waves")
    connection.putheader("Content-Type", "application/json")
    connection.putheader("Content-Length", length)
    connection.endheaders()
    return connection


def test_it_listens_on_loopback_alone(server):
    sockets = server.process.net_connections()
    assert [one.laddr.ip for one in sockets if one.status == "LISTEN"] == ["127.0.0.1"]


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "warehouse.example", "localhost.example"])
def test_any_other_address_needs_a_token(host, tmp_path):
    limits = Limits(upload_megabytes=1, waiting=1, kept=1, keep_hours=1)
    with pytest.raises(InputError, match="needs a token"):
        Config(host=host, port=0, data=tmp_path, limits=limits)
    assert TOKEN not in repr(Config(host=host, port=0, data=tmp_path, limits=limits, token=TOKEN))


@pytest.mark.parametrize(
    ("flag", "words"), [("--host=0.0.0.0", "needs a token"), ("--token=short", "16 characters")]
)
def test_the_command_refuses_to_start_without_a_good_token(flag, words, tmp_path):
    done = run_cli("serve", "--token=", flag, "--port=0", "--data", tmp_path / "data")
    assert (done.returncode, words in done.stderr) == (2, True)
    assert not (tmp_path / "data").exists()


def test_with_a_token_only_the_empty_page_is_open(tmp_path):
    with (
        Server(tmp_path, env={"PICKWAVE_TOKEN": TOKEN}) as server,
        httpx.Client(base_url=server.url, trust_env=False) as stranger,
    ):
        wave_id = submit(server, parts())
        for path, methods in server.client.get("/openapi.json").json()["paths"].items():
            for method in methods:
                for headers in ({}, {"Authorization": f"Bearer {TOKEN}x"}):
                    reply = stranger.request(method, path.format(id=wave_id), headers=headers)
                    assert reply.status_code == 401, (method, path)
        assert stranger.get("/").status_code == 200
        assert stranger.get("/static/%2e%2e/app.py").status_code == 404

        cookie = server.client.post("/v1/sign-in").headers["set-cookie"]
        assert "HttpOnly" in cookie and "SameSite=strict" in cookie and TOKEN not in cookie
        signed_in = {"Cookie": cookie.partition(";")[0], "Host": "warehouse.example"}
        assert stranger.get("/v1/waves", headers=signed_in).status_code == 200
        neighbour = signed_in | {"Origin": "http://warehouse.example:81"}
        assert stranger.post("/v1/waves", files=parts(), headers=neighbour).status_code == 403
        assert TOKEN not in server.process.log.read_text()


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://shop.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
        # A site whose name has come to mean 127.0.0.1.
        {"Host": "shop.example", "Origin": "http://shop.example", "Sec-Fetch-Site": "same-origin"},
        {"Host": "127.0.0.1.shop.example"},
    ],
)
def test_another_sites_page_neither_submits_nor_reads(server, headers):
    before = wave_ids(server)
    replies = [
        server.client.post("/v1/waves", files=parts(), headers=headers),
        server.client.options("/v1/waves", headers=headers),
        server.client.get("/v1/waves", headers=headers),
        server.client.put("/v1/site", json={}, headers=headers),
    ]
    assert [reply.status_code for reply in replies] == [403] * 4
    assert not any("access-control-allow-origin" in reply.headers for reply in replies)
    assert wave_ids(server) == before


def test_neither_the_page_nor_a_report_can_be_framed(server):
    wave_id = submit(server, parts())
    plan_of(server, wave_id)
    for path in ("/", f"/v1/waves/{wave_id}/report.html"):
        policy = server.client.get(path).headers["content-security-policy"]
        assert "frame-ancestors 'none'" in policy


@pytest.mark.parametrize("spelling", ["{}/bins.csv", "../../../bins.csv"])
def test_a_layout_reaches_none_of_the_servers_files(server, spelling):
    table = "bin,aisle,y\nATTIC,A,3\n"
    (server.folder / "bins.csv").write_text(table)
    layout = LAYOUT.replace("[bins]", f"[bins]\ntable = '{spelling.format(server.folder)}'")
    orders = "order,sku,quantity,bin\n1,TEA,2,ATTIC\n"
    for route in ("/v1/waves", "/v1/preview", "/v1/floor"):
        reply = server.client.post(route, files=parts(orders, layout))
        assert "'bins.csv' does not exist" in reply.json()["cause"]
    submit(server, parts(orders, layout, tables=("bins.csv", table)))


def test_nor_does_an_option_a_profile_or_a_json_body(server):
    layout, orders = str(EXAMPLE / "layout.toml"), str(EXAMPLE / "orders.csv")
    for key in ("layout", "stock", "kits", "pickers", "profile", "replan"):
        assert "name no files" in post(server, parts(options={key: orders})).text
    saved = server.folder / "saved.toml"
    assert post(server, parts(options={"save_profile": str(saved)})).status_code == 422
    assert not saved.exists()

    files = {"orders": ("orders.csv", ORDERS), "profile": ("site.toml", f"layout = '{layout}'")}
    assert post(server, files).json()["error"] == "layout.toml: no such file"
    rows = [{"order": 1, "sku": "TEA", "quantity": 1, "bin": "A-01-1"}]
    for body, words in [
        ({"orders": orders, "layout": {}}, "Expected `array`"),
        ({"orders": rows, "layout": layout}, "Expected `object`"),
        ({"orders": rows, "layout": {"map": {"file": orders, "cell": 1}}}, "does not exist"),
    ]:
        assert words in server.client.post("/v1/waves", json=body).json()["cause"]


@pytest.mark.parametrize("name", ["../../../out.csv", "C:\\x\\out.csv", "..", "é" * 400 + ".csv"])
def test_a_files_name_leads_nowhere(server, name):
    assert post(server, parts((name, ORDERS))).status_code == 202
    assert not list(server.folder.rglob("out.csv"))
    assert not list((server.data / "scratch").iterdir())


def test_users_text_enters_no_header(server):
    text = 'x"\r\nSet-Cookie: planted=1'
    files = parts(("planted.csv", ORDERS), options=QUICK | {"name": text})
    accepted = post(server, files, key="planted")
    wave_id = accepted.json()["id"]
    plan_of(server, wave_id)
    assert server.status(wave_id)["name"] == text
    names = ("plan.json", "picklists.csv", "report.html")
    for reply in [accepted, *(server.client.get(f"/v1/waves/{wave_id}/{n}") for n in names)]:
        assert "planted" not in str(reply.headers)
        assert reply.headers["x-content-type-options"] == "nosniff"


def test_uploads_past_their_limits_are_refused_before_they_are_read(tmp_path):
    with Server(tmp_path, "--max-upload-mb=1") as server:
        with closing(head_only(server, 2**20 + 1)) as connection:
            assert connection.getresponse().status == 413
        unannounced = (b" " * 2**16 for _ in range(17))
        headers = {"Content-Type": "application/json"}
        reply = server.client.post("/v1/waves", content=unannounced, headers=headers)
        assert (reply.status_code, reply.json()["kind"]) == (413, "too-large")
        tables = [("tables", (f"{number}.csv", "x")) for number in range(MAX_PARTS)]
        assert post(server, [*parts().items(), *tables]).status_code == 400

        stalled = [head_only(server, 100) for _ in range(MAX_AT_ONCE)]
        wait_for(lambda: len(list((server.data / "scratch").iterdir())) == MAX_AT_ONCE)
        assert post(server, parts()).status_code == 429
        for connection in stalled:
            connection.close()
        wait_for(lambda: post(server, parts()).status_code == 202)
        assert "Traceback" not in server.process.log.read_text()


def test_waiting_and_kept_waves_are_limited_and_counted(tmp_path):
    port = free_port()
    with Server(tmp_path, "--max-waiting=1", "--max-kept=2", f"--metrics-port={port}") as server:
        first = submit(server, endless_wave(), "first")
        with closing(head_only(server, 100)) as connection:
            reply = connection.getresponse()
            assert (reply.status, json.load(reply)["kind"]) == (429, "busy")
            assert reply.headers["Retry-After"]
        assert submit(server, endless_wave(), "first") == first

        server.client.post(f"/v1/waves/{first}/cancel")
        second = submit(server, endless_wave())
        server.client.post(f"/v1/waves/{second}/cancel")
        assert post(server, parts()).status_code == 507
        assert wave_ids(server) == [first, second]

        assert metric(port, "pickwave_served_waves") == 2
        assert 'http_requests_total{route="submit",status="202"} 3.0' in get(port, "/metrics")[1]
        assert first not in get(port, "/metrics")[1]
        assert get(port, "/health") == (200, "ok\n")
