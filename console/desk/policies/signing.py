"""Signing in the window, where the approver first acknowledges the bundle's warnings."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.wording import counted
from console.desk.policies.approving import packed
from console.policy.answer_review import AnswerReview
from console.policy.bundle_store import BundleStore
from console.policy.check import review_bundle


class Signing:
    """The signing of one version of one bundle. An acknowledgment counts for it alone."""

    def __init__(self, name: str, bundle: Bundle) -> None:
        self._name, self._bundle = name, bundle
        self.review: AnswerReview | None = None
        self.acknowledged = False

    def is_for(self, name: str, bundle: Bundle) -> bool:
        return (name, bundle.digest) == (self._name, self._bundle.digest)

    def read_review(self, bundle_store: BundleStore) -> AnswerReview:
        """Return the review to show. This is slow for a large bundle, and changes nothing."""
        if bundle_store.load(self._name).digest != self._bundle.digest:
            raise ConsoleError(
                f"{self._bundle.name} has changed since it was read. Choose it again."
            )
        return review_bundle(bundle_store, self._name)

    def acknowledge(self, *, read: bool) -> None:
        """Record that the approver has read the warnings, provided that they are listed."""
        self.acknowledged = read and self.review is not None

    @property
    def needs_acknowledgment(self) -> bool:
        return bool(self.review and self.review.warnings) and not self.acknowledged

    def signer(self, bundle_store: BundleStore, key: Path, passphrase: str) -> Callable[[], bytes]:
        """Return the slow work that makes the signed policy file, or refuse if it is too soon."""
        if self.review is None:
            raise ConsoleError("It cannot be signed until its warnings are listed.")
        if self.needs_acknowledgment:
            warnings = counted(len(self.review.warnings), "warning")
            raise ConsoleError(
                f"Not signed. Read the {warnings}, then check the box below the list."
            )
        return partial(packed, bundle_store, self._name, self._bundle, key, passphrase)
