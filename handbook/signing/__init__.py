"""Signing and verifying reports. Every PDF that comes in here is untrusted."""

import logging
import warnings

# What these libraries find wrong with a file is reported in the handbook's own words.
for _library in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_library).addHandler(logging.NullHandler())
warnings.filterwarnings("ignore", category=UserWarning, module="pyhanko", message=".*deprecated")
