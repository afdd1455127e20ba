"""Reading a finished PDF back, to see that its pages state what is attached to it."""
