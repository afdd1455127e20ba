"""Expressions: built once, then dimension-checked and evaluated."""
