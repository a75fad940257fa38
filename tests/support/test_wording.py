from depthviz.support.wording import shortened


def test_a_quotation_shows_that_it_was_cut():
    assert shortened("Total of all", most=12) == "Total of all"
    assert shortened("Total of all rows", most=10) == "Total of…"
