"""Layouts and style sheets of the report."""
