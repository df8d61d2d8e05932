"""Checks that the Debian package works on a bare machine with no network and no Python."""
