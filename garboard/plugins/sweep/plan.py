"""Kept for programs that import it. The home of this name is `garboard.sweep`."""

from garboard.sweep import Plan

__all__ = ["Plan"]
