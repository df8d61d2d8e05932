"""Policy bundles on disk: their schema, loading and checking."""
