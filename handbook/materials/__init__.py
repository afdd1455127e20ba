"""Metals and linings by name, for any chapter. A change to a table raises the version of each chapter that uses it."""
