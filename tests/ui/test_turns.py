import threading

from depthviz.ui.visitors.turns import Turns


def ask_for_a_page(turns):
    served = threading.Event()

    def page():
        with turns.take(lambda: True):
            served.set()

    threading.Thread(target=page, daemon=True).start()
    return served


def test_a_page_waits_until_the_one_before_is_made():
    turns = Turns(longest=600)
    with turns.take(lambda: True):
        served = ask_for_a_page(turns)
        assert not served.wait(0.2)
    assert served.wait(60)


def test_a_page_waits_until_the_one_before_is_sent():
    turns = Turns(longest=600)
    sent = threading.Event()
    with turns.take(sent.is_set):
        served = ask_for_a_page(turns)
    assert not served.wait(0.2)
    sent.set()
    assert served.wait(60)


def test_a_page_that_never_ends_holds_up_no_other():
    turns = Turns(longest=0.01)
    with turns.take(lambda: False):
        assert ask_for_a_page(turns).wait(60)
