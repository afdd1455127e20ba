"""From values to results, checks and a verdict."""
