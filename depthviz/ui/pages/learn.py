"""The Learn page: the frame that every lesson is shown in."""

import streamlit as st

from depthviz.ui.display.toolbar import toolbar
from depthviz.ui.inputs import controls
from depthviz.ui.lessons import LESSONS
from depthviz.ui.visitors import state


def show() -> None:
    with toolbar():
        st.empty()
    numbers = range(1, len(LESSONS) + 1)
    names = {number: f"{number}\u00a0{lesson.name}" for number, lesson in zip(numbers, LESSONS, strict=True)}
    controls.control(
        "lesson", st.pills, options=numbers, format_func=names.get, required=True, label_visibility="collapsed"
    )
    number = state.settings()["lesson"]
    words, picture = st.columns([2, 5], gap="medium")
    with words:
        st.title(LESSONS[number - 1].title)
    with picture:
        lesson = LESSONS[number - 1].show()
    with words:
        st.markdown(lesson.text)
        with st.container(border=True):
            st.markdown("**Predict, then try**")
            guess = st.radio(
                lesson.question,
                lesson.choices,
                None,
                key=f"guess {lesson.question}",
                persist_state="session",
            )
            if guess is not None:
                st.markdown(f"**{'Yes.' if guess == lesson.right else 'Not quite.'}** {lesson.answer}")
        with st.container(horizontal=True):
            if st.button("Open in Explore"):
                state.open_scene(**lesson.scene)
            if number < len(LESSONS):
                st.button("Next lesson", type="primary", on_click=state.change, kwargs={"lesson": number + 1})
