"""Policy bundles on disk: loading, checking, comparing, importing and signing."""
