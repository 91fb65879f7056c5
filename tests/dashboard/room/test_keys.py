import os
import stat

import pytest

from dashboard.room.keys import Keys, stored_secret


def test_a_credential_outlasts_a_restart_and_a_printed_key_does_not(tmp_path):
    first, second = (Keys(None, stored_secret(tmp_path), "talk 5006") for _start in range(2))
    assert first.admit(first.key, "")
    assert second.admit(first.key, first.credential())
    assert not second.admit(first.key, "")
    assert not second.admit("", "2|é|")


@pytest.mark.parametrize(
    "other", [("old", b"mine", "talk 5007"), ("old", b"yours", "talk 5006"), ("new", b"mine", "talk 5006")]
)
def test_a_credential_is_nothing_to_another_server_user_or_given_key(other):
    assert not Keys(*other).admit("", Keys("old", b"mine", "talk 5006").credential())


def test_the_secret_is_its_owners_alone_and_a_damaged_one_is_replaced(tmp_path):
    (tmp_path / "secret").write_bytes(b"")
    assert len(stored_secret(tmp_path)) == 32
    assert os.name == "nt" or stat.S_IMODE((tmp_path / "secret").stat().st_mode) == 0o600
