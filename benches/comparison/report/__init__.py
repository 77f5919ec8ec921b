"""Stored results as Markdown tables and as a picture. Nothing is run here."""
