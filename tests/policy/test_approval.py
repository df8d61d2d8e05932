import io
import json
import os
import random
import zipfile

import pytest

from console.core.errors import ConsoleError
from console.policy.approval import judge
from console.policy.policy_file import LARGEST_PACK, pack, read_files, unpack
from tests.policy.terminal import COLD, HOT, PASSPHRASE, SECOND, key_of


def test_a_new_key_is_private_and_signs_only_with_its_passphrase(terminal, home):
    output = terminal.do("keygen", "Médical Director", typed=f"{PASSPHRASE}\r\n")
    secret, file = home / "keys" / "médical-director.key", terminal.folder / "out.dcpolicy"
    assert str(secret) in output
    assert PASSPHRASE not in secret.read_text()
    assert os.name == "nt" or secret.stat().st_mode & 0o077 == 0
    signing = ("sign", terminal.bundle(), "--key", secret, "--to", file)
    assert "not the passphrase" in terminal.refused(*signing, typed="another passphrase")
    assert not file.exists()
    terminal.do(*signing, typed=PASSPHRASE)
    assert judge(read_files(file), []).by == "Médical Director"
    assert "never replaced" in terminal.refused("keygen", "Médical Director", typed=PASSPHRASE)


def test_a_short_passphrase_and_a_secret_key_offered_for_trust_are_refused(terminal):
    assert "at least 10" in terminal.refused("keygen", "Director", typed="short")
    assert "is a secret key" in terminal.refused("trust", terminal.key())


def test_only_a_trusted_key_approves_and_a_namesake_does_not(terminal):
    file = terminal.sign(terminal.bundle())
    assert "a key that this desk does not trust" in terminal.do("install", file)
    namesake = terminal.folder / "namesake.pub"
    namesake.write_text(key_of("Other").public.replace(name="Director").text)
    terminal.do("trust", namesake)
    assert "does not trust" in terminal.do("check", "lakeside")
    terminal.do("trust", file)
    assert "Standing: approved by Director on" in terminal.do("check", "lakeside")
    terminal.do("trust", "--remove", key_of("Director").fingerprint)
    assert "does not trust" in terminal.do("check", "lakeside")


def test_any_changed_byte_voids_the_approval(terminal):
    file = terminal.sign(terminal.bundle())
    packed, files, trusted = file.read_bytes(), read_files(file), [key_of("Director").public]
    assert judge(files, trusted).verdict == "trusted"
    for place in range(len(packed)):
        with pytest.raises(ConsoleError):
            unpack(packed[:place] + bytes([packed[place] ^ 1]) + packed[place + 1 :], file)
    chance = random.Random(4)
    for name, content in files.items():
        for place in chance.sample(range(len(content)), 60):
            changed = content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :]
            assert judge(files | {name: changed}, trusted).verdict == "void"
    assert judge(files | {"amendments.json": b"{}"}, trusted).verdict == "void"


def test_an_installed_file_that_is_edited_loses_its_approval_aloud(terminal, home):
    terminal.trust()
    terminal.do("install", file := terminal.sign(terminal.bundle()))
    (rules,) = (home / "installed").glob("lakeside/*/rules.csv")
    rules.write_bytes(rules.read_bytes().replace(b"cold", b"hot"))
    assert "changed after it was signed" in terminal.run("lookup", "17a1").errors
    terminal.do("install", file)
    assert terminal.sent("17a1") == COLD


def _zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("rules.csv", b"0" * 20_000_000)
    return stream.getvalue()


BAD_FILES = {
    "a path that escapes": (lambda x: pack(x | {"../out": b"x"}), "no file of another kind"),
    "no rules": (lambda x: pack({"policy.toml": x["policy.toml"]}), "should hold"),
    "an archive": (_zipped, "is not a policy file"),
    "too large": (lambda x: b" " * (LARGEST_PACK + 1), "limit of 16 MB"),
    "cut short": (lambda x: pack(x)[:-40], "damaged"),
    "empty": (lambda x: b"", "damaged"),
    "too deep": (lambda x: b"[" * 100_000, "damaged"),
    "a later format": (lambda x: b'{"format": 2}', "Upgrade this console"),
    "a changed rule": (lambda x: pack(x | {"rules.csv": x["rules.csv"] + b"\n"}), "void"),
    "an ID that escapes": (
        lambda x: pack(x | {"policy.toml": x["policy.toml"].replace(b'"lakeside"', b'"../x"')}),
        "lower-case letters",
    ),
    "a conflict": (
        lambda x: pack(x | {"rules.csv": x["rules.csv"] + b"*-A,,cold,,row 2\n"}),
        "conflicts with line 2",
    ),
}


def test_a_bad_file_changes_nothing(terminal, home):
    terminal.do("install", terminal.bundle())
    files = read_files(terminal.sign(terminal.bundle("second", **SECOND)))

    def stored():
        return {file: file.is_file() and file.read_bytes() for file in terminal.folder.rglob("*")}

    for kind, (make, cause) in BAD_FILES.items():
        (bad := terminal.folder / "bad.dcpolicy").write_bytes(make(files))
        before = stored()
        assert cause in terminal.refused("install", bad), kind
        assert stored() == before, kind
    assert terminal.sent("17a1") == COLD


def test_a_desk_can_refuse_all_that_is_not_approved(terminal):
    terminal.trust()
    terminal.do("install", terminal.sign(terminal.bundle()))
    assert "crisis plan in force" in terminal.refused("trust", "--only", "on")
    terminal.do("install", terminal.sign("crisis"))
    terminal.do("trust", "--only", "on")
    second = terminal.bundle("second", **SECOND)
    for unapproved in (second, terminal.sign(second, by="Other")):
        assert "takes only approved" in terminal.refused("install", unapproved)
    for policy in (second, "monterey"):
        assert "takes only approved" in terminal.run("lookup", "17a1", "--policy", policy).errors
    assert "which is in force" in terminal.refused("trust", "--remove", "director")
    assert "NOT in force" in terminal.do(
        "amend", "lakeside", "17a1", "--refer", "fire", "--by", "AB"
    )
    assert terminal.sent("17a1") == COLD
    terminal.do("install", terminal.sign("lakeside"))
    assert terminal.look("17a1")["refer"] == "fire"
    terminal.do("install", terminal.sign(second))
    assert terminal.sent("17a2") == HOT
    listed = {each["id"]: each for each in json.loads(terminal.do("list", "--json"))}
    assert (listed["lakeside"]["approved_by"], listed["icema"]["approved_by"]) == ("Director", None)
