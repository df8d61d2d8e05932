"""The locator map: where a call is, and the units and other calls around it."""
