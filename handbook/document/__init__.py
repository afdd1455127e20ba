"""From a calculation to the report's content."""
