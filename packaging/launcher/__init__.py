"""The modules of launch.py, which use only the standard library since nothing is installed yet.

Every start of the console passes through here, so modules for set-up alone are imported late.
"""
