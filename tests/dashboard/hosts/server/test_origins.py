import asyncio

import pytest
from tornado.httpclient import HTTPClientError

from dashboard.hosts.server.origins import Origins
from tests.harness.viewer import Viewer

RULE = Origins(5006, ["localhost", "[::1]"], ["Lectern.example", "other.example:8080", "*.dept.example"])


@pytest.mark.parametrize(
    ("origin", "host", "allowed"),
    [
        ("http://localhost:9000", "localhost:9000", True),  # an SSH tunnel
        ("https://proxy.example", "proxy.example", True),
        ("https://proxy.example", "proxy.example:443", True),
        ("http://[::1]:5006", "127.0.0.1:5006", True),
        ("http://lectern.example", "127.0.0.1:5006", True),
        ("https://lectern.example", "127.0.0.1:5006", True),
        ("http://lectern.example:5006", "127.0.0.1:5006", True),
        ("http://other.example:8080", "127.0.0.1:5006", True),
        ("https://maths.dept.example", "127.0.0.1:5006", True),
        ("http://other.example", "127.0.0.1:5006", False),
        ("http://localhost:8888", "localhost:5006", False),
        ("http://lectern.example.elsewhere.example", "localhost:5006", False),
        ("null", "localhost:5006", False),
        ("http://[broken", "localhost:5006", False),
    ],
)
def test_the_rule(origin, host, allowed):
    assert RULE.allow(origin, host) == allowed


def test_a_bad_name_is_refused():
    with pytest.raises(ValueError, match=r"--host must be .*'a:b'"):
        Origins(5006, [], ["a:b"])


def test_no_header_of_tornados_own_rule_lets_another_site_in(server):
    with pytest.raises(HTTPClientError, match="403"):
        asyncio.run(Viewer.open(server, "", origin="http://elsewhere.example", **{"Sec-Fetch-Site": "same-origin"}))
