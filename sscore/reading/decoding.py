"""Bytes into text."""

import codecs
import re

from sscore.common.errors import DataError
from sscore.common.findings import Finding, info
from sscore.reading.messages import AmbiguityError, flag, quoted

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251", "cp1250", "cp1253", "cp1256", "cp932", "gb18030", "cp949", "big5"]
_NOT_A_TABLE = "this is not a text file or a workbook. Save the data as CSV, xlsx, xls or ods."


def decode(content: bytes, encoding: str | None) -> tuple[str, tuple[Finding, ...]]:
    """Return the text of a file, and a note if its encoding had to be guessed."""
    encoding = encoding or _evident_encoding(content)
    if encoding is not None:
        try:
            return content.decode(encoding), ()
        except LookupError:
            raise DataError(f"there is no text encoding named {quoted(encoding)}.") from None
        except UnicodeError:
            raise AmbiguityError(f"the file is not valid {encoding} text.", "encoding") from None
    if content.startswith(b"%PDF") or len(re.findall(rb"[\x01-\x08\x0e-\x19]", content[:4096])) > 2:
        raise DataError(_NOT_A_TABLE)
    try:
        return content.decode("utf-8"), ()
    except UnicodeDecodeError:
        content = content.removeprefix(codecs.BOM_UTF8)
    encoding = _code_page(content)
    note = f"The file is not UTF-8 and was read as {encoding}. If labels look wrong, give {flag('encoding')}."
    return content.decode(encoding, errors="replace"), (info("encoding-guessed", note),)


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every other byte of a digit is zero.
    start = content[:4096]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 and min(even, odd) <= len(start) / 50:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes) -> str:
    # Accents stand singly among ASCII letters, where a detector has too little to go on.
    if not re.search(rb"[\x80-\xff]{3}", content):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = [line for line in content[:1_000_000].splitlines()[:-1] or [content] if not line.isascii()]
    best = from_bytes(b"\n".join(words[:200]) or content, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
