"""The desk commands. A typed line becomes a CommandPlan, which changes nothing until it is run."""
