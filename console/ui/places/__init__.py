"""The Places panel: the set in force, and importing, carrying and printing it."""
