"""One dispatch desk: its settings, its policy and the mode in force."""
