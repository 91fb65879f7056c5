"""Which pages may connect: the server's own, and those at the listed names."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from urllib.parse import urlsplit

_USUAL_PORTS = {"http": 80, "https": 443}


class Origins:
    """The names and ports whose pages may open the WebSocket."""

    def __init__(self, port: int, own_names: Iterable[str], hosts: Iterable[str]) -> None:
        """A name in `hosts` with no port of its own stands for the server's port, and for a proxy's 80 and 443."""
        self._listed = {(name.lower().strip("[]"), port) for name in own_names}
        for host in hosts:
            name, own_port = _split(host if "//" in host else f"//{host}")
            if not name:
                raise ValueError(f"--host must be a name such as lectern.example or lectern.example:8080, not {host!r}")
            self._listed |= {(name, one) for one in ([own_port] if own_port else [port, *_USUAL_PORTS.values()])}

    def allow(self, origin: str | None, host: str) -> bool:
        """`host` is the address that the request was sent to. Only browsers send an origin, and they always do."""
        if origin is None:
            return True
        usual = _USUAL_PORTS.get(origin.partition(":")[0].lower())
        (name, port), (asked_name, asked_port) = _split(origin), _split(f"//{host}")
        if not (name and usual):
            return False
        page = name, port or usual
        return page == (asked_name, asked_port or usual) or self._is_listed(*page)

    def _is_listed(self, name: str, port: int) -> bool:
        return any(port == other and fnmatchcase(name, pattern) for pattern, other in self._listed)


def _split(address: str) -> tuple[str, int | None]:
    try:
        parts = urlsplit(address.strip())
        return parts.hostname or "", parts.port
    except ValueError:
        return "", None
