"""Builds the offline installers. launch.py runs this in .venv, with the `build` packages added."""
