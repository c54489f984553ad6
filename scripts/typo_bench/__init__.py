"""The parts of `typos.py`."""
