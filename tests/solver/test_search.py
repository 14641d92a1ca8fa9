from nanzan_tt.encoding import Model, ones
from nanzan_tt.solver import Effort, Status, search
from nanzan_tt.solver.engine import Answer, race
from nanzan_tt.solver.search import UNLIMITED, Search


def test_every_wish_is_asked_for_again_if_the_first_tries_were_undecided(monkeypatch):
    model = Model()
    missed, other = model.new_variable(), model.new_variable()
    model.count([missed, other], 1, 1)
    searching, races = Search(model, ones([missed]), Effort(), hint=[(missed, 1)]), []

    def undecided_at_first(attempts, *rest):
        races.append(attempts)
        return race(attempts, *rest) if len(races) > 1 else [Answer(Status.UNKNOWN)] * len(attempts)

    monkeypatch.setattr(search, "_VARIABLES_OF_A_LARGE_SCHOOL", 0)
    monkeypatch.setattr(search, "race", undecided_at_first)
    assert (searching.find(), searching.value) == (Status.FOUND, 1)
    assert searching.improve(UNLIMITED, most_work=0) is Status.BEST  # which leaves no work for the usual rounds
    assert len({attempt.seed for attempt in races[0] + races[-1]}) == 6
