"""`Shelf`, the first release's name for a `BundleStore`, kept for other programs that use it."""

from console.policy.bundle_store import BundleStore as Shelf

__all__ = ["Shelf"]
