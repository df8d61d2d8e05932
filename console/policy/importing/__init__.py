"""Importing an agency's response plan from a spreadsheet, and exporting a bundle as one."""
