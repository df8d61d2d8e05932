"""Keeping patients' details and keys from the other accounts of a computer."""
