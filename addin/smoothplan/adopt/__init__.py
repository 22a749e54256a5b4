"""Propose rows of Links for a planner's own sheets."""
