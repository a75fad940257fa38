from collections import Counter

from scipy.stats import chisquare

from depthviz.depths.geometry.subsets import draw_subsets, list_subsets, sample_rows


def test_subsets_are_uniform_and_listed_once():
    drawn = Counter(map(frozenset, draw_subsets(7, 3, 35_000, [1]).tolist()))
    assert set(drawn) == set(map(frozenset, list_subsets(7, 3, range(35)).tolist())) and len(drawn) == 35
    assert chisquare(list(drawn.values())).pvalue > 0.001


def test_seeded_samples_of_rows_are_the_released_ones():
    """The values are those of NumPy 2.4's Generator.choice, by both of its methods."""
    assert [sample_rows(n, 20_000, 0)[[0, 9999, -1]].tolist() for n in (30_000, 2_000_000)] == [
        [28991, 13606, 25518],
        [1534043, 1694345, 1572937],
    ]
