"""Reading a center's call history from a spreadsheet, as the number of calls of each type."""
