"""The files that a page offers. Each is made only when it is asked for, by app/routes/downloads.py."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

from depthviz.app.display import widgets
from depthviz.app.visitors import state

Numbers = Callable[[], Mapping[str, Any]]  # gives columns by their names


def offer(file: str, content: Callable[[], bytes | str]) -> None:
    state.visitor().downloads[file] = content
    state.visitor().offered.add(file)


def end() -> None:
    """Withdraw the files of earlier pages, so that they hold no result in memory."""
    visitor = state.visitor()
    visitor.downloads = {file: content for file, content in visitor.downloads.items() if file in visitor.offered}


def button(
    label: str,
    file: str,
    content: Callable[[], bytes | str],
    *,
    is_main: bool = False,
    disabled: bool = False,
    about: str = "",
    width: Literal["stretch", "content"] = "content",
) -> None:
    offer(file, content)
    look = {"label": label, "isMain": is_main, "disabled": disabled, "about": about}
    widgets.show("download", f"download {file}", None, width=width, file=file, **look)


def as_csv(numbers: Numbers) -> Callable[[], bytes]:
    def content() -> bytes:
        from depthviz.io.writing.text_files import columns_to_csv  # it needs Arrow, which is slow to import

        return columns_to_csv(numbers()).encode("utf-8-sig")

    return content
