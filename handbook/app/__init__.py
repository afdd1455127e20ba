"""The handbook in the owner's browser. It keeps nothing but the files of one folder, and holds no arithmetic."""
