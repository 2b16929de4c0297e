"""Stored results as plain data to show, for the pages and the PDF alike."""
