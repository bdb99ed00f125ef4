"""The text of a file, however an editor saved it."""

import codecs
import re
from pathlib import Path

from limitpy.errors import ModelError

LARGEST_FILE = 32 * 2**20  # Bytes; about 300,000 members.

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Without a mark, YAML tells the encoding from the zero bytes round the first character.
_ZEROS = [
    (rb"\0\0\0[^\0]", "utf-32-be"),
    (rb"[^\0]\0\0\0", "utf-32-le"),
    (rb"\0[^\0]", "utf-16-be"),
    (rb"[^\0]\0", "utf-16-le"),
]
# Text pasted from a page or a word processor brings these. They look like a space, or like nothing.
_LOOKALIKES = dict.fromkeys(map(ord, "\u00a0\u2007\u2009\u202f"), " ") | dict.fromkeys(map(ord, "\ufeff\u200b"), "")


def read_text(path: Path) -> str:
    """The file's text with plain spaces and line ends."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except FileNotFoundError:
        raise ModelError("there is no such file", "Check the name and the folder", file=path) from None
    except (OSError, ValueError) as error:
        raise ModelError(f"cannot read it: {getattr(error, 'strerror', error)}", file=path) from None
    if len(data) > LARGEST_FILE:
        cause = f"the file is larger than {LARGEST_FILE // 2**20} MB"
        raise ModelError(cause, "Build a model of this size in Python", file=path)
    if data.startswith(b"PK\x03\x04"):
        cause = "this is a zip archive, such as a saved result or a spreadsheet, and not a model file"
        raise ModelError(cause, "Give the YAML file", file=path)
    text = _decoded(data, path).replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    return text if text.isascii() else text.translate(_LOOKALIKES)


def _decoded(data: bytes, path: Path) -> str:
    encodings = [name for mark, name in _MARKS if data.startswith(mark)]
    encodings += [name for zeros, name in _ZEROS if re.match(zeros, data)]
    encoding = encodings[0] if encodings else "utf-8"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        # A code page cannot be told from its bytes, and a wrong guess would change a name or a unit.
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        cause = f"the byte 0x{data[error.start]:02x} is not {encoding.upper()} text"
        raise ModelError(cause, "Save the file with the encoding UTF-8", file=path, line=line) from None
