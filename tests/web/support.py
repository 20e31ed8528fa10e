"""Waves to send to a server."""

import json

from pickwave._synthetic import Recipe, wave_files
from tests.support import ROOT

EXAMPLE = ROOT / "examples/grocery"
LAYOUT = (EXAMPLE / "layout.toml").read_text()
ORDERS = "order,sku,quantity,bin\n1,TEA,2,C-06-1\n2,MUG,1,A-02-1\n"
TOKEN = "a-token-for-the-tests"
QUICK = {"method": "fifo", "router": "dp"}


def parts(orders=ORDERS, layout=LAYOUT, options=QUICK, **others):
    """A multipart body for httpx. Each of `others` is a file's name and content."""
    named = orders if isinstance(orders, tuple) else ("orders.csv", orders)
    files = {"orders": named, "layout": ("layout.toml", layout), **others}
    return files | {"options": (None, json.dumps(options))}


def endless_wave():
    """One that is searched until it is told to finish."""
    orders = wave_files(Recipe(orders=150))["orders.csv"]
    return parts(orders, options={"time_limit": 3600, "router": "dp", "jobs": 1})


def post(server, files, key=None):
    headers = {"Idempotency-Key": key} if key else {}
    return server.client.post("/v1/waves", files=files, headers=headers)


def submit(server, files, key=None):
    reply = post(server, files, key)
    assert reply.status_code == 202, reply.text
    return reply.json()["id"]


def plan_of(server, wave_id):
    status = server.wait_until(wave_id, "ended")
    assert status["state"] == "done", status
    return server.client.get(f"/v1/waves/{wave_id}/plan.json").json()


def wave_ids(server):
    return [status["id"] for status in server.client.get("/v1/waves").json()["waves"]]
