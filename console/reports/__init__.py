"""What leaves the console as a file: CSV, JSON and PDF."""
