"""The pages, style and scripts of the website."""
