from itertools import combinations, pairwise

import pytest

from analysis.methods.ranking import Judgement, agreement, random_index, rank

# Table III of Rosati et al. (2017): subjects, best first.
TABLE_III = {
    "gis": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
    "expert 1": [2, 3, 1, 6, 4, 5, 8, 9, 7, 10, 11, 12],
    "expert 2": [3, 2, 1, 5, 4, 8, 6, 7, 9, 10, 11, 12],
}


def ranks_from_judgements_of(order):
    """Judge every pair as a rater holding that order would, and rank from the judgements."""
    grades = ("slightly_better", "better", "strongly_better")
    judgements = [
        Judgement(f"S{better}", f"S{worse}", grades[(j - i) // 4])
        for (i, better), (j, worse) in combinations(enumerate(order), 2)
    ]
    ranking = rank([f"S{subject}" for subject in sorted(order)], judgements)
    assert list(ranking["ranks"]) == [f"S{subject}" for subject in order]
    assert ranking["consistency_ratio"] < 0.1
    return ranking["ranks"]


@pytest.mark.parametrize(("first", "second"), list(combinations(TABLE_III, 2)))
def test_table_iii_gives_table_iv(first, second):
    result = agreement(*(ranks_from_judgements_of(TABLE_III[name]) for name in (first, second)))
    assert (result["count"], round(result["tau"], 2)) == (12, 0.82)


def test_three_items_match_the_closed_form():
    # For three items the eigenvector is the rows' geometric means, and λ is 1 + r + 1/r.
    judged = [("a", "b", "slightly_better"), ("b", "c", "better"), ("a", "c", "strongly_better")]
    ranking = rank("cab", judged)
    means = {"a": 21 ** (1 / 3), "b": (5 / 3) ** (1 / 3), "c": (1 / 35) ** (1 / 3)}
    assert ranking["priorities"] == pytest.approx(
        {item: mean / sum(means.values()) for item, mean in means.items()}
    )
    r = (15 / 7) ** (1 / 3)
    assert ranking["consistency_ratio"] == pytest.approx((r + 1 / r - 2) / 2 / 0.52, rel=0.02)


def test_a_circle_of_judgements_is_inconsistent_and_ranks_nobody_first():
    ranking = rank("abc", [(*pair, "better") for pair in pairwise("abca")])
    assert ranking["consistency_ratio"] > 1
    assert ranking["ranks"] == {"a": 2, "b": 2, "c": 2}


def test_items_judged_equal_share_a_rank():
    ranking = rank("abc", [("a", "b", "equal"), ("a", "c", "better"), ("b", "c", "better")])
    assert ranking["ranks"] == {"a": 1.5, "b": 1.5, "c": 3}
    assert ranking["consistency_ratio"] == pytest.approx(0, abs=1e-9)


def test_an_unfinished_study_ranks_once_linked_and_claims_no_consistency():
    judged = [("a", "b", "slightly_better"), ("b", "c", "better")]
    assert rank("abc", judged[:1]) is None
    ranking = rank("abc", judged)
    assert ranking["priorities"] == pytest.approx({"a": 15 / 21, "b": 5 / 21, "c": 1 / 21})
    assert (ranking["complete"], ranking["consistency_ratio"]) == (False, None)


def test_a_later_judgement_replaces_an_earlier_one():
    ranking = rank("ab", [("a", "b", "better"), ("b", "a", "slightly_better")])
    assert ranking["priorities"] == pytest.approx({"b": 0.75, "a": 0.25})
    assert ranking["consistency_ratio"] is None


@pytest.mark.parametrize(("items", "pair"), [("ab", "aa"), ("ab", "az"), ("aab", "ab")])
def test_judgements_that_do_not_fit_the_study_are_refused(items, pair):
    with pytest.raises(ValueError, match="item"):
        rank(items, [(*pair, "better")])


def test_the_simulated_random_index_matches_saatys_table():
    table = [0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.52, 1.54, 1.56, 1.58, 1.59]
    assert [random_index(size) for size in range(4, 16)] == pytest.approx(table, abs=0.03)


def test_tau_allows_for_ties_and_leaves_out_items_without_a_score():
    scores = {"a": 0.0, "b": 0.0, "c": 0.5, "d": None, "e": 0.9}
    result = agreement(scores, {"a": 1, "b": 2, "c": 3, "d": 4})
    assert (result["count"], result["tau"]) == (3, pytest.approx(2 / (2 * 3) ** 0.5))


@pytest.mark.parametrize("scores", [{}, {"a": 1}, {"a": 1, "b": 1}])
def test_without_an_order_there_is_no_tau(scores):
    assert agreement(scores, {"a": 1, "b": 2})["tau"] is None
