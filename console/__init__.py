"""Dispatch Console: what to send for an MPDS code, under the local policy."""

__version__ = "0.1.0"
