"""From a case file to validated values."""
