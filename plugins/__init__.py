"""The built-in chapters. Each uses the public API alone, like any other plugin."""
