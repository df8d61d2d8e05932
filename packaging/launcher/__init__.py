"""The parts of launch.py. They run before anything is installed: standard library only.

Every start of the console passes through here, so what only set-up needs is imported late.
"""
