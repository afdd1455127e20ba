"""The reader of reports in formats 1 and 2, whose pages carry no ids. It finds each value by the words before it."""
