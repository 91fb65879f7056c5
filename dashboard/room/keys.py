"""Who is the speaker: one who shows this start's key, or the credential that a key has earned their tab."""

import hmac
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from tornado.web import create_signed_value, decode_signed_value

_SECRET_BYTES = 32
_CREDENTIAL_DAYS = 30  # from the last time that the tab connected


class Keys:
    """Without a `given` key, one is made. A credential holds only under the same `secret`, `given` and `scope`."""

    def __init__(self, given: str | None, secret: bytes, scope: str) -> None:
        self.key = given or secrets.token_urlsafe(12)
        self._signing = hmac.digest(secret, ascii((given, scope)).encode(), "sha256")

    def admit(self, key: str, credential: str) -> bool:
        """Whether either is good."""
        signed = decode_signed_value(self._signing, "speaker", credential, _CREDENTIAL_DAYS, min_version=2)
        return secrets.compare_digest(key.encode(), self.key.encode()) or bool(signed)

    def credential(self) -> str:
        """What a speaker's tab keeps, to show to a later start. It is never in an address."""
        return create_signed_value(self._signing, "speaker", "1").decode()


def stored_secret(folder: Path) -> bytes:
    """The secret in `folder`, where only its owner can read it, made on first use; or an OSError."""
    path = folder / "secret"
    with suppress(FileNotFoundError):
        if len(secret := path.read_bytes()) == _SECRET_BYTES:
            return secret
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=folder, delete=False) as draft:
        draft.write(secret := secrets.token_bytes(_SECRET_BYTES))
    Path(draft.name).replace(path)
    return secret
