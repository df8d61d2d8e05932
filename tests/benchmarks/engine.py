"""resolve() against zen-engine, on ICEMA's table and every code in it."""

import json
from statistics import median

import zen

from console.core.resolve import resolve
from tests.benchmarks.measure import report, timed_ms
from tests.books import book

ROUNDS = 15


def outcome(response):
    return "none" if response is None else response.plan or response.refer


def decision_table(rows):
    table = {
        "hitPolicy": "first",
        "inputs": [{"id": "code", "name": "code", "field": "code"}],
        "outputs": [{"id": "out", "name": "out", "field": "out"}],
        "rules": [
            {"_id": code, "code": json.dumps(code), "out": json.dumps(out)} for code, out in rows
        ],
    }
    nodes = [
        {"id": "in", "name": "in", "type": "inputNode"},
        {"id": "table", "name": "table", "type": "decisionTableNode", "content": table},
        {"id": "end", "name": "end", "type": "outputNode"},
    ]
    edges = [
        {"id": "a", "sourceId": "in", "targetId": "table"},
        {"id": "b", "sourceId": "table", "targetId": "end"},
    ]
    return zen.ZenEngine().create_decision(json.dumps({"nodes": nodes, "edges": edges}))


def run():
    rulebook = book("icema")
    rules = rulebook.policy.tables["standard"].rules
    rows = [(str(code), outcome(rule.response)) for rule in rules for code in rule.codes]
    peer = decision_table(rows)

    def ours():
        return [resolve(code, rulebook, "standard", {}) for code, _ in rows]

    def theirs():
        return [peer.evaluate({"code": code}) for code, _ in rows]

    assert [outcome(a.response) for a in ours()] == [r["result"]["out"] for r in theirs()]
    rounds = [(timed_ms(ours), timed_ms(theirs)) for _ in range(ROUNDS)]
    us, them = (median(times) * 1000 / len(rows) for times in zip(*rounds, strict=True))
    return [
        report(
            f"resolve(), {len(rows)} codes",
            f"{us:.1f} µs",
            f"zen-engine {them:.0f} µs, {them / us:.1f} times as long",
            "10 times faster",
            them / us >= 10,
        )
    ]
