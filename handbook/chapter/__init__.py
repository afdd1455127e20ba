"""What a chapter declares, and how chapters are found."""
