"""Tools for the authors of chapters."""
