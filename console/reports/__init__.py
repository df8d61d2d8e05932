"""What leaves the console as a file: CSV and PDF."""
