"""The Policies screen: from a spreadsheet to an approved policy in force."""
