"""What every screen is drawn with: themes, type, pages and form controls."""
