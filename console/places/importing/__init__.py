"""Making the places file from the address, street and zone files that a center already has."""
