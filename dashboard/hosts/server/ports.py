"""Where to listen."""

import errno
import ipaddress
import os
import socket

import psutil

DEFAULT_PORT = 5006
EVERY_ADDRESS = ("0.0.0.0", "::")

_PORTS_TRIED = 50
_BACKLOG = 1024
_IN_USE = {errno.EADDRINUSE, 10048}
_FORBIDDEN = {errno.EACCES, 10013}  # Windows reserves whole ranges of ports for Hyper-V


def listen(address: str, wanted: int | None) -> socket.socket:
    """Listen on `wanted`, or else on the first free port from the default on."""
    ports = range(DEFAULT_PORT, DEFAULT_PORT + _PORTS_TRIED) if wanted is None else [wanted]
    for port in ports:
        try:
            _check_neighbours(address, port)
            return socket.create_server((address, port), family=_family(address), backlog=_BACKLOG)
        except OSError as error:
            codes = {error.errno, getattr(error, "winerror", None)}
            if not (codes & _IN_USE or (codes & _FORBIDDEN and wanted is None)):
                raise ValueError(
                    f"cannot listen on address {address!r}, port {port}: {(error.strerror or '').split(' (while')[0]}. "
                    "Give an address of this computer, such as 127.0.0.1, and a port above 1023 that is not reserved"
                ) from error
    if wanted is None:
        raise ValueError(f"ports {ports[0]} to {ports[-1]} are all in use or reserved; choose another with --port")
    raise ValueError(f"port {wanted} is in use; choose another with --port, or leave --port out to take a free one")


def _check_neighbours(address: str, port: int) -> None:
    """Windows and macOS let 0.0.0.0 bind beside 127.0.0.1, and `localhost` would then reach the other program."""
    for other in ("127.0.0.1", "0.0.0.0", "::1") if port and address in (*EVERY_ADDRESS, "127.0.0.1") else ():
        try:
            with socket.socket(_family(other)) as probe:
                if os.name == "posix":
                    probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)  # a closed connection is no rival
                probe.bind((other, port))
        except OSError as error:
            if error.errno in _IN_USE:
                raise


def _family(address: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in address else socket.AF_INET


def network_addresses() -> list[str]:
    """This computer's IPv4 addresses that others can reach."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        ipaddress.ip_address(entry.address)
        for name, entries in psutil.net_if_addrs().items()
        for entry in entries
        if name in up and entry.family == socket.AF_INET
    ]
    return [str(address) for address in found if not (address.is_loopback or address.is_link_local)]
