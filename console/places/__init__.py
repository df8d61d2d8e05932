"""The center's addresses, streets, zones, stations and hospitals, and finding a place in them."""
