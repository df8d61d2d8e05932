"""From the spreadsheet that an agency keeps to a bundle, and back."""
