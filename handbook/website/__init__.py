"""The handbook as a static website, made from the same chapters as the reports."""
