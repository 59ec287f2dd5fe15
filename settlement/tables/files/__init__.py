"""Bytes to sheets of text: delimited text, workbooks, JSON and zips of them. Nothing here knows a table."""
