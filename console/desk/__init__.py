"""One dispatch desk: its settings, its policy, the mode in force, and its calls and units."""
