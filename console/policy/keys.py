"""Approvers' Ed25519 keys: a secret key that signs, and a public key that desks trust."""

import hashlib
import os
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Final, Literal

from pydantic import Field

from console.core.errors import ConsoleError
from console.core.text import one_line
from console.policy.records import read_record, record_text
from console.policy.schema import Label
from console.stored import StoredModel

SECRET_SUFFIX: Final = ".key"
PUBLIC_SUFFIX: Final = ".pub"
SHORTEST_PASSPHRASE: Final = 10
LONGEST_NAME: Final = 60

Hex32 = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]


class PublicKey(StoredModel):
    """The contents of a .pub file."""

    format: Literal[1] = 1
    name: Label
    key: Hex32

    @property
    def fingerprint(self) -> str:
        """A digest of the key that is short enough to read over the telephone."""
        return hashlib.sha256(bytes.fromhex(self.key)).digest()[:12].hex("-", 2)

    @property
    def text(self) -> str:
        return record_text({"name": self.name, "key": self.key})

    def signed(self, message: bytes, signature: str) -> bool:
        """Return whether this key made the signature on the message."""
        from cryptography.exceptions import InvalidSignature
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

        try:
            public = Ed25519PublicKey.from_public_bytes(bytes.fromhex(self.key))
            public.verify(bytes.fromhex(signature), message)
        except (InvalidSignature, ValueError):
            return False
        return True


class SecretKey(PublicKey):
    """The contents of a .key file, whose secret is encrypted under the approver's passphrase."""

    salt: Hex32
    sealed: Annotated[str, Field(pattern=r"^[0-9a-f]{120}$")]  # the nonce, the key and its tag

    @property
    def public(self) -> PublicKey:
        return PublicKey(name=self.name, key=self.key)

    @property
    def text(self) -> str:
        return record_text(self.model_dump(exclude_unset=True))

    def sign(self, message: bytes, passphrase: str) -> str:
        from cryptography.exceptions import InvalidTag
        from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
        from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305

        sealed, cipher_key = bytes.fromhex(self.sealed), _derive_key(passphrase, self.salt)
        try:
            raw = ChaCha20Poly1305(cipher_key).decrypt(
                sealed[:12], sealed[12:], self.public.text.encode()
            )
        except InvalidTag as error:
            raise ConsoleError(f"That is not the passphrase of {self.name}'s key.") from error
        return Ed25519PrivateKey.from_private_bytes(raw).sign(message).hex()


def make_key(name: str, passphrase: str) -> SecretKey:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
    from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305

    name = check_person_name(name, "the approver's name, as the screen should show it")
    if len(passphrase) < SHORTEST_PASSPHRASE:
        raise ConsoleError(f"A passphrase has at least {SHORTEST_PASSPHRASE} characters.")
    private, salt, nonce = Ed25519PrivateKey.generate(), os.urandom(32).hex(), os.urandom(12)
    public = PublicKey(name=name, key=private.public_key().public_bytes_raw().hex())
    cipher = ChaCha20Poly1305(_derive_key(passphrase, salt))
    sealed = nonce + cipher.encrypt(nonce, private.private_bytes_raw(), public.text.encode())
    return SecretKey(name=name, key=public.key, salt=salt, sealed=sealed.hex())


def check_person_name(text: str, wanted: str) -> str:
    """Return a person's name on one line, or raise an error that asks for `wanted`."""
    name = one_line(text)
    if not any(char.isalnum() for char in name):
        raise ConsoleError(f"Give {wanted}.")
    if len(name) > LONGEST_NAME:
        raise ConsoleError(f"A name has at most {LONGEST_NAME} characters.")
    return name


def read_public(file: Path) -> PublicKey:
    if file.suffix.lower() == SECRET_SUFFIX:
        raise ConsoleError(f"{file} is a secret key. Desks are given its {PUBLIC_SUFFIX} file.")
    return read_record(file, PublicKey, "an approver's public key")


def read_secret(file: Path) -> SecretKey:
    return read_record(file, SecretKey, f"an approver's secret key (a {SECRET_SUFFIX} file)")


def keys_in(folder: Path) -> dict[Path, PublicKey]:
    """Return the public keys in a folder, skipping any file that cannot be read."""
    found = {}
    with suppress(OSError):
        for file in sorted(folder.glob(f"*{PUBLIC_SUFFIX}")):
            with suppress(ConsoleError):
                found[file] = read_public(file)
    return found


def _derive_key(passphrase: str, salt: str) -> bytes:
    """Derive an encryption key from a passphrase with scrypt.

    The library's own PKCS #8 encryption has only 2,048 rounds, too few for a key on a USB stick.
    """
    from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

    typed = unicodedata.normalize("NFKC", passphrase).encode(errors="replace")
    return Scrypt(bytes.fromhex(salt), length=32, n=2**17, r=8, p=1).derive(typed)
