import streamlit as st

from depthviz.app.display import widgets


def test_a_control_that_streamlit_has_let_go_is_not_heard(monkeypatch):
    heard = []
    monkeypatch.setattr(st, "session_state", {"here": 5})
    for key in ("gone", "here"):
        widgets.keyed(key, heard.append)["on_change"]()
    assert heard == [5]
