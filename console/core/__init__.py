"""Codes, responses, rules and resolve(). No Qt, no I/O, no clock."""
