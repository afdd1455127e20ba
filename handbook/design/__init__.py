"""From checking a design to finding one: solving, sweeping and batches."""
