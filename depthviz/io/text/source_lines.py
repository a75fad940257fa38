"""A text file's own lines, so that rows can be dropped and cells rewritten while every other byte stays."""

import codecs
import itertools
import re
from collections.abc import Mapping
from typing import NamedTuple

from depthviz.io.text.body import with_plain_line_ends
from depthviz.io.text.decoding import Encoded, decode
from depthviz.support.arrays import Ints, Mask

_END = "\r\n\x1a\x00"  # of a line, or of an old file
_PADDED = re.compile(r'([\s\ufeff]*"?)(.*?)("?[\s\x00]*)', re.DOTALL)
_COUNT = re.compile(rb"((?:\xef\xbb\xbf)?\s*)([0-9]{1,12})(\s*)")


class SourceLines(NamedTuple):
    source: Encoded
    mark: str  # the delimiter
    above: int  # lines before the first row
    spans: Ints  # for each row, its first line and the line after its last, counted from `above`

    def written(self, kept: Mask, texts: Mapping[int, Mapping[int, str]], *, has_counts: bool) -> bytes:
        """The file less the rows that are not kept. `texts` has the new cells, by row and column.

        With `has_counts`, a line that gives the number of points after it, as in .pts, is kept true.
        """
        data, encoding = self._as_bytewise()
        lines = data.splitlines(keepends=True)
        spans = self.spans + self.above
        blocks = _counted_blocks(lines) if has_counts else {}
        for row, cells in texts.items():
            start, stop = spans[row]
            old = b"".join(lines[start:stop]).decode(encoding, "surrogateescape")
            new = _with_cells(old, cells, self.mark).encode(encoding, "surrogateescape")
            lines[start:stop] = [new, *[b""] * (stop - start - 1)]
        for start, stop in spans[~kept].tolist():
            lines[start:stop] = [b""] * (stop - start)
        for k, block in blocks.items():
            count = sum(bool(lines[point]) for point in block)
            lines[k] = _COUNT.sub(rb"\g<1>%d\g<3>" % count, lines[k]) if count < len(block) else lines[k]
        written = b"".join(lines)
        if data.startswith(codecs.BOM_UTF8) and not written.startswith(codecs.BOM_UTF8):
            written = codecs.BOM_UTF8 + written  # it went with the first row
        return written if data is self.source.data else written.decode().encode(self._wide_encoding())

    def head_and_body(self, data: bytes) -> tuple[list[str], str]:
        """The lines above the first row and the text of all rows, of the source or of a copy of it."""
        text = decode(data, self.source.encoding)[0]
        *head, body = with_plain_line_ends(text).split("\n", self.above)
        return head, body

    def _as_bytewise(self) -> tuple[bytes, str]:
        """The file in an encoding whose line ends are single bytes, and that encoding."""
        name = codecs.lookup(self.source.encoding).name
        if name.startswith(("utf-16", "utf-32")):
            return self.source.data.decode(self._wide_encoding()).encode(), "utf-8"
        return self.source.data, "utf-8" if name == "utf-8-sig" else name

    def _wide_encoding(self) -> str:
        """The UTF-16 or UTF-32 with its byte order named, under which a byte-order mark is a letter like any other."""
        name = codecs.lookup(self.source.encoding).name
        if name.endswith(("-le", "-be")):
            return name
        return f"{name}-be" if self.source.data.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)) else f"{name}-le"


def _counted_blocks(lines: list[bytes]) -> dict[int, list[int]]:
    """The lines that follow each line that rightly counts them."""
    counts = {k: int(found[2]) for k, line in enumerate(lines) if (found := _COUNT.fullmatch(line))}
    blocks = {
        start: [k for k in range(start + 1, stop) if re.match(rb"\s*[-+.0-9]", lines[k])]
        for start, stop in itertools.pairwise([*counts, len(lines)])
    }
    return {start: block for start, block in blocks.items() if len(block) == counts[start]}


def _with_cells(line: str, texts: Mapping[int, str], mark: str) -> str:
    """A row with new text in some cells, inside whatever quotes and padding they had."""
    body = line.rstrip(_END)
    cells = _cells_with_padding(body, mark)
    cells += [" " if mark == " " else ""] * (max(texts) + 1 - len(cells))
    for column, text in texts.items():
        before, _, after = _PADDED.fullmatch(cells[column]).groups()  # type: ignore[union-attr]
        if (before + after).count('"') == 1:  # a stray quote or a sign for inches is part of the old text
            before, after = before.replace('"', ""), after.replace('"', "")
        needs_quotes = (mark in text or (not text and len(cells) == 1)) and '"' not in before
        cells[column] = f'{before}"{text}"{after}' if needs_quotes else before + text + after
    return ("" if mark == " " else mark).join(cells) + line[len(body) :]


def _cells_with_padding(body: str, mark: str) -> list[str]:
    quoted = r'"(?:[^"]|"")*+"'
    if mark == " ":
        return re.findall(rf"[ \t\ufeff]*(?:{quoted}|[^ \t]+)(?:[ \t]+$)?", body)
    edge = re.escape(mark)
    return re.findall(rf"((?:[ \ufeff]*{quoted})?[^{edge}]*){edge}", body + mark)
