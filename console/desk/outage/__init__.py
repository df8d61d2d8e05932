"""What the outage desk knows: calls, units, and what each call still needs."""
