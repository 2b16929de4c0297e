"""Reading a report's pages, and cutting recordings down to try them with."""

import html
import json
import re

import pytest
from django.urls import reverse
from django.utils.html import strip_tags

MOST_BYTES = 200_000


def address(session, route="report", *parts):
    return reverse(route, args=[session.current_id, *parts])


def words(client, url):
    response = client.get(url)
    assert response.status_code == 200, url
    assert len(response.content) < MOST_BYTES, url
    page = re.sub(r"<script.*?</script>", "", response.text)
    for figure in re.findall(r'type="application/json">(.*?)</script>', response.text):
        json.loads(figure, parse_constant=pytest.fail)
    return " ".join(html.unescape(strip_tags(page)).split())


def columns(table, *kept):
    rows = [re.split("[,\t]", line) for line in table.decode().splitlines()]
    if "time" not in rows[0]:  # Insoles have no header, and end with each foot's total.
        rows.insert(0, ["time", *[""] * 16, "left_vgrf", "right_vgrf"])
    places = [rows[0].index(name) for name in ("time", *kept)]
    return "\n".join(",".join(row[place] for place in places) for row in rows).encode()
