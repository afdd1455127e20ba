"""A company's own look for reports, and the limits that keep it from touching the calculation."""
