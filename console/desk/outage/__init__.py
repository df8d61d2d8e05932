"""The calls and units that a desk tracks while the CAD is down."""
