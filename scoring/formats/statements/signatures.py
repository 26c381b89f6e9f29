"""The XML inside a signed file. The signature is never checked."""

import re

from scoring.formats.errors import DAMAGED, ReadError
from scoring.language import Sentence

SUFFIXES = (".p7s", ".p7m", ".p7", ".pk7", ".pkcs7", ".cms", ".sig", ".sign")

# The start of a CMS envelope: a sequence that opens with the identifier of signed data.
_ENVELOPE = re.compile(
    rb"\x30(?:[\x00-\x80]|\x81.|\x82..|\x83...|\x84....)\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x02",
    re.DOTALL,
)
_ARMOUR = (b"-----BEGIN PKCS7-----", b"-----BEGIN CMS-----")
_START = re.compile(rb"<\?xml\s|<DECLAR[\s>]")
_ROOT = re.compile(rb"<DECLAR[\s>]")
_END = re.compile(rb"</DECLAR\s*>")
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")
_PREAMBLE = 2**16
_SIGNERS = 4


def is_signed(data: bytes) -> bool:
    """Whether the file starts as an envelope, or with other bytes before a filing."""
    head = data[:_PREAMBLE]
    if head.startswith(_ARMOUR) or _ENVELOPE.search(head):
        return True
    root = _ROOT.search(head)
    return bool(root and _BINARY.search(head, 0, root.start()))


def unwrapped(data: bytes) -> tuple[bytes, bool]:
    """A file's content, and whether it was signed. A signature sent apart has no content."""
    if not is_signed(data):
        end = _END.search(data)
        after = data[end.end() :].rstrip(b"\x1a\x00") if end else b""
        return (_cut_out(data), True) if _BINARY.search(after) else (data, False)
    # Each signer may wrap the envelope of the one before.
    for _ in range(_SIGNERS):
        content = _content(data)
        if content is None:
            break
        if not is_signed(content):
            return content, True
        data = content
    return _cut_out(data), True


def _content(data: bytes) -> bytes | None:
    """What a CMS envelope holds, with its pieces joined; None if there is no sound envelope."""
    from asn1crypto import cms, pem

    try:
        if data.startswith(_ARMOUR):
            data = pem.unarmor(data)[2]
        if not (found := _ENVELOPE.search(data, 0, _PREAMBLE)):
            return None
        if _START.search(data, 0, found.start()):
            return None  # The signature follows the XML.
        envelope = cms.ContentInfo.load(data[found.start() :])
        content = envelope["content"]["encap_content_info"]["content"].native
    except (ValueError, TypeError, KeyError, RecursionError):
        return None
    return content if isinstance(content, bytes) else b"" if content is None else None


def _cut_out(data: bytes) -> bytes:
    """For a wrapper of unknown make. XML cut into pieces keeps their marks, and will not parse."""
    if len(_ROOT.findall(data)) > 1:
        raise ReadError(
            Sentence("filing.several_signed", "The signed file holds more than one filing.")
        )
    if not (start := _START.search(data)):
        raise ReadError(DAMAGED)
    end = _END.search(data, start.start())
    if not end:
        raise ReadError(DAMAGED)
    return data[start.start() : end.end()]
