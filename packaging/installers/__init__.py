"""The offline installers. launch.py runs these in .venv, with the `build` packages added."""
