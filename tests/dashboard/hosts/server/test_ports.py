"""Windows and macOS are faked, as their documentation describes them."""

import errno
import socket

import pytest

from dashboard.hosts.server import ports


def port_of(address, wanted=None):
    with ports.listen(address, wanted) as listener:
        return listener.getsockname()[1]


@pytest.fixture
def taken(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as other:
        monkeypatch.setattr(ports, "DEFAULT_PORT", other.getsockname()[1])
        yield other.getsockname()[1]


def test_a_busy_port(taken):
    with pytest.raises(ValueError, match=f"port {taken} is in use"):
        port_of("127.0.0.1", taken)
    assert taken < port_of("127.0.0.1") < taken + 50


@pytest.mark.parametrize("code", [10013, errno.EACCES])
def test_a_reserved_port_does_not_end_the_search(monkeypatch, taken, code):
    create = socket.create_server

    def windows(place, **options):
        if place[1] < taken + 5:
            raise OSError(code, "An attempt was made to access a socket in a way forbidden by its access permissions")
        return create(place, **options)

    monkeypatch.setattr(socket, "create_server", windows)
    monkeypatch.setattr(ports, "_check_neighbours", lambda address, port: None)
    assert port_of("127.0.0.1") >= taken + 5
    with pytest.raises(ValueError, match=f"port {taken + 1}: .*forbidden.*not reserved"):
        port_of("127.0.0.1", taken + 1)


@pytest.mark.parametrize(("ours", "theirs"), [("0.0.0.0", "127.0.0.1"), ("127.0.0.1", "0.0.0.0"), ("127.0.0.1", "::1")])
def test_a_port_is_not_shared_with_a_program_on_a_neighbouring_address(monkeypatch, ours, theirs):
    class Lenient(socket.socket):
        """Only the very same address and port is refused. Nothing is really bound."""

        def __init__(self, *_arguments):
            super().__init__()

        def bind(self, place):
            if place == (theirs, 5006):
                raise OSError(errno.EADDRINUSE, "Address already in use")
            self.place = place

        def listen(self, *_backlog):
            pass

        def getsockname(self):
            return self.place

    monkeypatch.setattr(socket, "socket", Lenient)
    assert port_of(ours) == 5007
