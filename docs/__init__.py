"""The manual, which the website includes."""
