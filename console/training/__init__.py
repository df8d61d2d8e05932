"""Drills, exams, exercises and their records. Every right answer comes from resolve()."""
