import threading

from depthviz.ui.visitors.turns import Turns


def ask_for_a_page(turns):
    served = threading.Event()

    def page():
        with turns.take():
            served.set()

    threading.Thread(target=page, daemon=True).start()
    return served


def test_a_page_waits_for_the_two_before_it():
    turns = Turns(longest=600)
    with turns.take(), turns.take():
        served = ask_for_a_page(turns)
        assert not served.wait(0.2)
    assert served.wait(60)


def test_pages_that_never_end_hold_up_no_other():
    turns = Turns(longest=0.01)
    with turns.take(), turns.take():
        assert ask_for_a_page(turns).wait(60)
