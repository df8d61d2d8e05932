import shutil

import pytest

from console.core.errors import ConsoleError
from console.policy.assemble import assemble
from console.policy.bundle_store import BundleStore
from console.shipped import POLICIES as SHIPPED
from tests.books import MANIFEST, POLICIES, RULES, write_bundle
from tests.wine import skip_under_wine


def test_a_broken_bundle_does_not_stop_the_others(tmp_path):
    write_bundle(tmp_path / "broken", RULES + "1-B,,warm,,r\n")
    write_bundle(tmp_path / "Lakeside")
    write_bundle(tmp_path / ".hidden")
    (tmp_path / "notes.txt").touch()
    shelved = BundleStore(tmp_path).everything()
    assert {each.id for each in shelved if each.bundle} == {*POLICIES, "crisis", "lakeside"}
    assert [(each.id, each.error.problems[0].line) for each in shelved if each.error] == [
        ("broken", 5)
    ]


def test_the_desks_own_bundle_takes_the_shipped_ones_place(tmp_path):
    write_bundle(tmp_path / "icema")
    assert BundleStore(tmp_path).load("ICEMA").name == "Lakeside plan"


def test_the_shipped_bundle_never_stands_in_for_a_broken_one(tmp_path):
    write_bundle(tmp_path / "icema", "")
    with pytest.raises(ConsoleError, match="no header row"):
        BundleStore(tmp_path).load("icema")


def test_nor_for_one_whose_link_leads_nowhere(tmp_path):
    skip_under_wine("Wine makes no symbolic links")
    (tmp_path / "icema").symlink_to(tmp_path / "unmounted")
    with pytest.raises(ConsoleError, match="missing"):
        BundleStore(tmp_path).load("icema")


def test_an_own_folder_that_will_not_open_is_reported(tmp_path):
    skip_under_wine("Wine makes no symbolic links")
    (tmp_path / "own").symlink_to(tmp_path / "unmounted")
    _, (fault,) = assemble(BundleStore(tmp_path / "own"), "icema")
    assert "only the shipped ones are in use" in fault


def test_a_bundle_is_found_by_its_folder_or_either_file(tmp_path, monkeypatch):
    folder = write_bundle(tmp_path / "plan")
    monkeypatch.chdir(tmp_path)
    names = ["plan", "./plan/", "plan/policy.toml", "plan/rules.csv"]
    assert {BundleStore(tmp_path / "own").reference(name) for name in names} == {
        str(folder.resolve())
    }


@pytest.mark.parametrize("name", ["nowhere", "", "~no-such-user/x", "a\0b", "x" * 5000], ids=len)
def test_an_unknown_policy_lists_those_that_there_are(tmp_path, name):
    with pytest.raises(ConsoleError, match="one of: contra-costa, generic, icema"):
        BundleStore(tmp_path).load(name)


def test_a_crisis_plan_is_no_policy(tmp_path):
    with pytest.raises(ConsoleError, match="choose a policy"):
        assemble(BundleStore(tmp_path), "crisis")


def test_an_edit_is_read_once_the_store_forgets(tmp_path):
    bundle_store, folder = BundleStore(tmp_path), write_bundle(tmp_path / "lakeside")
    before = bundle_store.load("lakeside")
    write_bundle(folder, RULES + "*-E,,hot,,r\n")
    assert bundle_store.load("lakeside") is before
    bundle_store.forget()
    assert bundle_store.load("lakeside").digest != before.digest


def test_a_policy_still_answers_when_the_plan_and_the_guidance_are_refused(tmp_path):
    write_bundle(tmp_path / "crisis")
    write_bundle(tmp_path / "generic", "")
    rulebook, faults = assemble(BundleStore(tmp_path), "icema")
    assert (rulebook.policy.id, rulebook.crisis, rulebook.guidance) == ("icema", None, None)
    assert "Levels 1 to 3 change no answer" in faults[0]
    assert "gaps show no guidance" in faults[1]


def test_a_fact_that_the_plan_means_differently_is_reported(tmp_path):
    write_bundle(tmp_path / "lakeside", manifest=MANIFEST.replace("facts.night", "facts.trauma"))
    rulebook, (fault,) = assemble(BundleStore(tmp_path), "lakeside")
    assert rulebook.crisis is None
    assert "'trauma' differently" in fault


def test_a_copy_of_a_shipped_bundle_has_its_digest(tmp_path):
    shutil.copytree(SHIPPED / "monterey", tmp_path / "copy")
    bundle_store = BundleStore(tmp_path)
    assert bundle_store.load("copy").digest == bundle_store.load("monterey").digest
