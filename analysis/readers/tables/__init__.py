"""Delimited text to columns on a clock: what all the text formats and workbooks share."""
