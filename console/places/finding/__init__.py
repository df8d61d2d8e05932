"""The ways to read a typed location: an address, a crossing, a landmark or coordinates."""
