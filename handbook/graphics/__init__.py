"""Schematics and plots, drawn as scenes that both SVG and PDF can show."""
