"""Training in the made-up town, and in a center's own places."""

from itertools import combinations

import pytest

from console.desk.outage.duplicates import Report, may_be_one
from console.desk.places_in_force import PlacesInForce
from console.places.importing.importer import import_places
from console.places.importing.request import ImportRequest
from console.places.practice_town import SOURCES
from console.training.drill import QuestionDraw
from console.training.exercise import Exercise
from console.training.scenario import find_scenarios, read_scenario
from console.training.scenario_fitting import fit_scenario
from console.training.training_places import places_for_exercises, practice_town
from tests.books import POLICIES
from tests.command import run
from tests.seat import Clock
from tests.training.trainees import desk, follow_the_desk, play, question_set, records_at

TREES = ["OAK", "ELM", "ASH", "FIR", "YEW", "PINE", "BIRCH", "CEDAR", "MAPLE", "ALDER"]
HEAD = (
    'format = 1\ntitle = "Ours"\nends = "10:00"\nunits = { M1 = "als", E1 = "first_responder" }\n'
)


def event(at, place, more=""):
    return f'[[event]]\nat = "{at}"\ncall = "17-B-1"\nplace = "{place}"\n{more}\n'


@pytest.fixture(scope="module")
def county(tmp_path_factory):
    """A center's own places. The streets from Pine on are rural, and each 100 has a hazard."""
    folder = tmp_path_factory.mktemp("county")
    addresses = ["number,street,latitude,longitude,area,hazard"] + [
        f"{n}00,{tree} ST,{38 + row / 100},{-78 + n / 200},"
        f"{'rural' if row > 4 else 'urban'},{'A dog' * (n == 1)}"
        for row, tree in enumerate(TREES)
        for n in range(1, 9)
    ]
    stations = ["name,latitude,longitude"]
    stations += [f"Station {n},{38 + n / 40},-77.98" for n in range(1, 4)]
    for kind, lines in (("addresses", addresses), ("stations", stations)):
        (folder / f"{kind}.csv").write_text("\n".join(lines))
        request = ImportRequest(folder / f"{kind}.csv", kind, fact_names=["area"])
        import_places(request, folder / "places.sqlite3", Clock()())
    return folder / "places.sqlite3"


def begin(live, scenario, places):
    fitted = fit_scenario(scenario, live.policy.book, live.policy.facts, places)
    return Exercise(fitted, live, records_at(live), "T1")


def own(live, tmp_path, text):
    (tmp_path / "ours.toml").write_text(text)
    return read_scenario(tmp_path / "ours.toml", live.policy)


def leave_facts_to_the_desk(exercise):
    """Give no fact that the place or the clock settles, and send each unit that is proposed."""

    def run_line(line):
        words = (w for w in line.split() if not w.startswith(("area=", "hours=", "day=")))
        exercise.dispatch.run(" ".join(words) if line.startswith("call ") else line)

    follow_the_desk(exercise, run_line)


@pytest.mark.parametrize("policy", POLICIES)
@pytest.mark.parametrize(("which", "real"), [(1, True), (2, False)])
def test_sending_the_closest_unit_with_the_places_facts_scores_100(
    home, county, policy, which, real
):
    live = desk(home, policy)
    scenario = find_scenarios(live.home, live.policy)[which].scenario
    exercise = begin(live, scenario, county if real else practice_town(live.now()))
    assert all(unit.station for unit in exercise.dispatch.board.units.values())
    attempt = play(exercise, live.now, leave_facts_to_the_desk)
    assert [(e.code, e.given, e.why) for e in attempt.as_asked if e.verdict != "right"] == []
    assert len(attempt.answers) == len(exercise.scripted_calls)


@pytest.mark.parametrize("real", [True, False])
def test_every_shipped_call_is_found_and_only_scripted_duplicates_look_alike(home, county, real):
    live = desk(home, "monterey")
    places = PlacesInForce(county if real else practice_town(live.now()))
    scenarios = [listed.scenario for listed in find_scenarios(live.home, live.policy)]
    for scenario in [*scenarios, read_scenario(SOURCES / "first-look.toml", live.policy)]:
        fitted = fit_scenario(scenario, live.policy.book, {}, places.path)
        assert fitted.scenario == fit_scenario(scenario, live.policy.book, {}, places.path).scenario
        reports = {}
        written = [step for step in scenario.event if step.call]
        for scripted, step in zip(fitted.scripted_calls, written, strict=True):
            place = places.find(scripted.event.place).place
            assert place, scripted.event.place
            assert not (real and place.hazard)
            assert scripted.event.facts.items() >= step.facts.items()
            reports[id(scripted)] = Report(scripted.event.place, place, live.now())
        for first, second in combinations(fitted.scripted_calls, 2):
            alike = may_be_one(reports[id(first)], reports[id(second)])
            assert alike == (second.original is first), (first.event.place, second.event.place)
            assert first.event.place != second.event.place


def test_an_instructors_real_location_is_kept_and_its_zone_overrules_the_script(
    home, county, tmp_path
):
    live = desk(home, "monterey")
    text = HEAD + event("0:10", "300 Cedar Street", 'facts = { area = "urban" }')
    text += event("1:00", "9 Mill Rd", 'says = "Smoke at 9 Mill Rd."')
    kept, moved = begin(live, own(live, tmp_path, text), county).scripted_calls
    assert (kept.event.place, kept.question.lookup.facts["area"]) == ("300 Cedar Street", "rural")
    assert moved.event.place.endswith(" ST")
    assert moved.event.says == f"Smoke at {moved.event.place}."


def test_with_no_usable_places_an_exercise_is_in_the_town_and_keeps_its_own_locations(
    home, county, tmp_path
):
    live = desk(home, "generic")
    town = practice_town(live.now())
    assert places_for_exercises(county, live.now()) == county
    assert places_for_exercises(live.places.path, live.now()) == town
    live.places.path.write_text("damaged")
    assert places_for_exercises(live.places.path, live.now()) == town
    exercise = begin(live, own(live, tmp_path, HEAD + event("0:10", "9 Mill Rd")), town)
    assert exercise.scripted_calls[0].event.place == "9 Mill Rd"


@pytest.mark.parametrize(("starts", "plan"), [("12:00", "Day"), ("21:59", "Night")])
def test_a_call_is_graded_for_the_hour_at_which_it_was_logged(home, tmp_path, starts, plan):
    sheet = tmp_path / "hours.csv"
    sheet.write_text("Code,Hours,Plan\n17-B-1,06:00-22:00,Day\n17-B-1,22:00-06:00,Night\n")
    assert run("policy", "import", sheet, "--id", "hours", "--to", tmp_path / "p").returncode == 0
    live = desk(home, tmp_path / "p")
    text = f'starts = "{starts}"\n' + HEAD + event("0:50", "9 Mill Rd")
    exercise = begin(live, own(live, tmp_path, text), None)
    exercise.clock.skip_to(70)
    exercise.advance()
    exercise.dispatch.run("call 17B1 @ 9 Mill Rd")
    exercise.advance()
    assert exercise.scripted_calls[0].question.answer.response.plan == plan


def test_a_drills_address_never_contradicts_its_question(county):
    questions = question_set("monterey")
    addresses = QuestionDraw(questions, 1, places=county).addresses
    places, areas = PlacesInForce(county), set()
    for question in questions.questions:
        if area := question.lookup.facts.get("area"):
            areas.add(area)
            assert places.find(addresses.for_question(question)).place.facts["area"] == area
    assert areas == {"urban", "rural"}
    none = QuestionDraw(questions, 1, places=county.with_name("none.sqlite3")).addresses
    assert none.for_question(questions.questions[0]) == ""
