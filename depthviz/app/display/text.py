"""Show plain text on a page that would otherwise read it as Markdown or HTML."""

import html
import re
from collections.abc import Mapping, Sequence

import streamlit as st

from depthviz.report.notes import for_page

_PUNCTUATION = re.compile(r"([!-/:-@\[-`{-~])")
# Streamlit makes links, emoji and arrows of these even when they are escaped; only a code span stops it.
_MAGIC = re.compile(r":[\w+/-]+:|www\.|://|\w@\w|^(--|<?->|<-|[<>~]=)$", re.IGNORECASE)


def literal(text: str | Exception) -> str:
    words = for_page(text).split()
    return " ".join(_code(word) if _MAGIC.search(word) else _PUNCTUATION.sub(r"\\\1", word) for word in words)


def together(notes: Sequence[str]) -> str:
    return " ".join(for_page(note) for note in notes if note)


def _code(word: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", word)), default=0))
    return f"{fence} {word} {fence}"


def say(text: str) -> None:
    st.markdown(literal(text))


def note(text: str) -> None:
    if text.strip():
        st.caption(literal(text))


def notes(texts: Sequence[str]) -> None:
    """Small print, with each note on a line of its own."""
    if lines := [literal(text) for text in texts if text.strip()]:
        st.caption(lines[0] if len(lines) == 1 else "\n".join(f"- {line}" for line in lines))


def inform(text: str | Exception) -> None:
    st.info(literal(text))


def warn(text: str) -> None:
    st.warning(literal(text))


def fail(text: str | Exception) -> None:
    st.error(literal(text))


def table(columns: Mapping[str, Sequence[str]], label: str) -> None:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    rows = row("th", list(columns)) + "".join(row("td", cells) for cells in zip(*columns.values(), strict=True))
    st.html(
        f'<div class="dv-facts" tabindex="0" role="group" aria-label="{html.escape(label)}"><table>{rows}</table></div>'
    )
