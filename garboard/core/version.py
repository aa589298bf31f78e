"""Garboard's version, which results and sweeps record."""

__version__ = "0.1.0"
