import json

import pytest

from console.core.as_json import lookup_json
from tests.books import look
from tests.command import run
from tests.pdf import pages
from tests.training.trainees import BUNDLES, bundle

NO_DISPLAY = {"DISPLAY": None, "QT_QPA_PLATFORM": None}


def quiz(policy, *args, seed=1, count=30, **env):
    options = ("--policy", policy, "--count", count, "--seed", seed)
    return run("train", "quiz", *options, *args, **NO_DISPLAY, **env)


@pytest.mark.parametrize("name", BUNDLES)
def test_each_line_is_the_look_up_of_its_code_mode_and_facts(name, tmp_path):
    policy = bundle(name, tmp_path)
    asked = [json.loads(line) for line in quiz(policy, "--json").stdout.splitlines()]
    assert len(asked) == 30
    assert {each["mode"] for each in asked} == {"standard", "1", "2", "3"}
    assert {each["status"] for each in asked} <= {"dispatch", "refer", "not_covered"}
    for each in asked:
        assert each == lookup_json(look(policy, each["code"], each["mode"], **each["facts"]))


def test_the_seed_alone_decides_the_quiz():
    first, other = (quiz("icema", "--json", seed=seed).stdout for seed in (7, 8))
    again = quiz("icema", "--json", seed=7, PYTHONHASHSEED=1).stdout
    assert first == again != other


def test_a_fact_that_is_set_holds_in_every_question():
    lines = quiz("monterey", "--json", "--set", "area=rural").stdout.splitlines()
    assert {json.loads(line)["facts"]["area"] for line in lines} == {"rural"}


def test_the_key_never_shares_a_page_with_the_questions(tmp_path):
    policy = bundle("run-sheet", tmp_path)
    both, paper, key = (tmp_path / f"{name}.pdf" for name in ("both", "paper", "key"))
    assert quiz(policy, "--to", both).returncode == 0
    assert quiz(policy, "--to", paper, "--key", key).returncode == 0
    assert pages(both.read_bytes())[len(pages(paper.read_bytes()))].startswith("Answer key")
    assert "Hazmat <2> & chief: first responder and ambulance" in " ".join(pages(key.read_bytes()))
    assert not any(", row " in page for page in pages(paper.read_bytes()))
    assert all("TRAINING ONLY" in page for page in pages(both.read_bytes()))


@pytest.mark.parametrize(
    ("count", "name", "cause"),
    [(0, "a.pdf", "--count must be"), (5, "a.csv", "must end in .pdf"), (5, "no/a.pdf", "folder")],
)
def test_a_bad_request_is_refused(tmp_path, count, name, cause):
    refused = quiz("generic", "--to", tmp_path / name, count=count)
    assert (refused.returncode, cause in refused.stderr) == (2, True)


def test_no_question_is_cut_by_the_foot_of_a_page(tmp_path):
    paper, key = tmp_path / "paper.pdf", tmp_path / "key.pdf"
    assert quiz("icema", "--to", paper, "--key", key, count=80).returncode == 0
    for file, header in ((paper, "Your answer"), (key, "Answer and source")):
        first_rows = [page.partition(header)[2].split()[:2] for page in pages(file.read_bytes())]
        assert 4 <= len(first_rows) <= 7
        assert all(number.isdecimal() and code.count("-") == 2 for number, code in first_rows)
