def test_waiting_calls_sort_by_level_and_then_by_age(desk):
    for code in ("1a1", "6d1", "17b1", "6d2", "9e1", "@ 9 Pine"):
        desk.do(f"call {code}")
        desk.clock.advance(seconds=5)
    assert desk.queue() == ["A-5", "A-6", "A-2", "A-4", "A-3", "A-1"]
    desk.do("send M1,E1 2")
    assert desk.queue()[-1] == "A-2"


def test_an_uncoded_call_stays_in_sight_and_takes_no_unit_from_an_older_delta(desk):
    delta = desk.do("call 6d1 @ 1 Oak St", "send M2 1", "call 10d1 @ 2 Elm St").call
    desk.clock.advance(seconds=5)
    desk.do("call not breathing @ 9 Pine", "call 9 @ 4 Ash St")
    assert desk.queue()[:2] == ["A-3", "A-4"]
    assert desk.do("send M1 2").caution == ""
    desk.do("undo", "close 1")
    assert desk.do("out M1", "clear M1").reply["next"] == delta


def test_a_call_waits_until_its_required_units_are_sent(desk):
    desk.do("call 1a1", "call 6d1", "send E1 2")
    desk.clock.advance(seconds=61)
    assert desk.queue() == ["A-2", "A-1"]
    assert [number[9:12] for number in desk.status()["overdue"]] == ["002"]
    desk.do("send B1 2 no ALS within reach")
    assert desk.queue() == ["A-2", "A-1"]
    assert desk.needs(2)["ALS ambulance"]["owed"]
    desk.do("enough 2 BLS is two minutes from the hospital")
    assert (desk.queue(), desk.status()["overdue"]) == (["A-1", "A-2"], [])
    assert not desk.needs(2)["ALS ambulance"]["owed"]


def test_overdue_marks_can_be_set_and_are_remembered(desk, open_desk):
    number = desk.do("overdue A 45s", "call 1a1").call
    desk = open_desk()
    desk.clock.advance(seconds=44)
    assert desk.status()["overdue"] == []
    desk.clock.advance(seconds=1)
    assert desk.status()["overdue"] == [number]


def test_a_mode_change_marks_waiting_calls_and_recalls_no_unit(desk):
    waiting = desk.do("call 1a1").call
    desk.do("call 1a1", "send B1 2", "call @ 9 Pine", "mode 2 by AB")
    assert desk.status()["changed"] == [waiting]
    assert desk.do("show 1").reply["response"]["status"] == "refer"
    assert desk.do("show 2").reply["response"]["mode"] == "standard"
    assert desk.units()["B1"] == "sent"
    assert desk.do("mode standard by AB", "status").reply["changed"] == []


def test_a_call_that_is_owed_a_unit_waits_until_its_patient_has_left(desk):
    desk.do("call 9e1", "send M1 1", "call 1a1")
    assert desk.queue() == ["A-1", "A-2"]
    desk.do("transport M1")
    assert desk.queue() == ["A-2", "A-1"]


def test_an_echo_with_an_open_question_is_not_passed_over(desk):
    desk.do("unit remove M2", "mode 2 by AB", "call 6d1", "send B1 1", "call 6d1", "out M1")
    echo = desk.do("call 11e1")
    assert echo.reply["response"]["status"] == "ask"
    assert desk.do("clear M1").reply["next"] == echo.call
    assert "A-3" in desk.do("send M1 2").caution
