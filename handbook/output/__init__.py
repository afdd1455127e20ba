"""From the report's content to HTML and PDF files."""
