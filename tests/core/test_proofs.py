"""The game that Lean reasons about is the one that the notebooks play. Run by `make proofs`."""

import math
import random
import subprocess
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from hatchling.builders.sdist import SdistBuilder
from hatchling.builders.wheel import WheelBuilder

from atlib import expected, play, sharper
from atlib._numerics import streams
from atlib.algorithm import GeometricProbing, game
from atlib.trajectory import outcomes

pytestmark = pytest.mark.proofs

PROOFS = Path(__file__).resolve().parents[2] / "proofs"
SPARE = 5  # how many of the Y_j are compared


def ask(questions, script="Play.lean"):
    """Lean's answer to each question, as a list of words."""
    lines = [
        ";".join([kind, *(" ".join(map(str, field)) for field in fields)])
        for kind, *fields in questions
    ]
    command = ["lake", "env", "lean", "--run", script]
    done = subprocess.run(
        command, cwd=PROOFS, input="\n".join(lines), capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    answers = [line.split() for line in done.stdout.splitlines()]
    assert len(answers) == len(questions)
    return answers


def words(*values):
    return [str(value) for value in values]


def rewards(rng, longest):
    """A coarse grid makes ties common, and a low ceiling makes deep falls common."""
    grid = rng.choice([1, 1, 2, 3, 10])
    ceiling = rng.choice([grid, grid, grid // 2])
    return [Fraction(rng.randint(-grid, ceiling), grid) for _ in range(rng.randint(1, longest))]


def games(n):
    """Seeded games of Algorithm 1: each as a run, a question, and atlib's answer."""
    rng = random.Random(0)
    for seed in range(n):
        x = rewards(rng, 10 if seed % 100 else 25)
        run = play(x, rng.choice([0.1, 0.3, 0.6, 1]), seed=seed)
        xi = (streams.stream(seed, "xi").random(SPARE) < run.p).astype(int)
        answer = words(run.actions, "".join(words(*run.Y(SPARE))), run.regret, run.depth, run.tau)
        answer += words(run.Q, min(run.G, SPARE), run.switches, run.M, run.K)
        yield run, ("game", x, run.probes, xi), answer


def test_played_games_agree():
    runs, questions, answers = zip(*games(2000))
    for question, ours, theirs in zip(questions, answers, ask(questions)):
        assert theirs == ours, question
    # The sample holds the cases in which two readings of the paper could part.
    assert sum(any(i.total == 0 and i.end > i.start for i in r.inspections) for r in runs) > 100
    assert sum(0 < r.Q < r.G for r in runs) > 100
    assert sum(r.Q > 0 and r.tau <= r.T for r in runs) > 100


def test_exact_means_agree():
    rng = random.Random(1)
    cases = [(rewards(rng, 6), Fraction(rng.randint(1, 7), 7)) for _ in range(100)]
    names = ["regret", "switches", "inspection_reward", "blind_reward", "depth", "Q", "M", "K"]
    for (x, p), answer in zip(cases, ask([("means", x, [p]) for x, p in cases])):
        theirs = dict(zip(names, map(Fraction, answer), strict=True))
        theirs["blind_reward"] *= -1  # R_blind is a loss
        every_game, formula = outcomes(x, p), expected(x, p)
        for name, mean in theirs.items():
            assert mean == sum(w * getattr(run, name) for w, run in every_game), (name, x, p)
            assert mean == pytest.approx(getattr(formula, name), abs=1e-12), (name, x, p)


def test_games_with_a_head_start_agree():
    rng = random.Random(2)
    cases = [
        (x, Fraction(rng.randint(0, 4), 2), [rng.randint(0, 1) for _ in x])
        for x in (rewards(rng, 12) for _ in range(1000))
    ]
    for (x, H, Z), answer in zip(cases, ask([("headStart", x, [H], Z) for x, H, Z in cases])):
        played = game(sharper.HeadStart(H, Z), x)
        against_r = played.switches - played.blind_reward
        assert answer == words(played.actions, sum(x) + against_r, against_r), (x, H, Z)


def test_exact_means_with_a_schedule_agree():
    rng = random.Random(3)
    cases = [
        (x, Fraction(rng.randint(0, 2), 2), [Fraction(rng.randint(0, 5), 5) for _ in x])
        for x in (rewards(rng, 6) for _ in range(100))
    ]
    for (x, H, p), answer in zip(cases, ask([("schedule", x, [H], p) for x, H, p in cases])):
        mean = sum(
            math.prod(p_t if Z_t else 1 - p_t for p_t, Z_t in zip(p, Z))
            * game(sharper.HeadStart(H, Z), x).regret
            for Z in product((0, 1), repeat=len(x))
        )
        assert answer == words(mean), (x, H, p)


def original_games():
    """Games on pairs (v, w), by Play.lean's `cautious`, scored as in the paper's introduction."""
    rng = random.Random(4)
    for _ in range(200):
        T = rng.randint(1, 10)
        v, w = ([Fraction(rng.randint(0, 4), 4) for _ in range(T)] for _ in "vw")
        Z = [rng.randint(0, 1) for _ in range(T)]
        looks = [True]
        for t in range(1, T):
            looks.append(w[t - 1] <= v[t - 1] if looks[-1] else Z[t] == 1)
        earned = sum(v_t if look else w_t for look, v_t, w_t in zip(looks, v, w))
        switches = sum(looks[t - 1] != looks[t] for t in range(1, T))
        yield ("original", v, w, Z), words(max(sum(v), sum(w)) - earned + switches)


def sticky_signs():
    """Each sequence of up to six signs, and its chance by the rule of notebook 16."""
    a = Fraction(2, 3)
    for T in range(1, 7):
        for x in product((-1, 1), repeat=T):
            later = math.prod(a * (x[t] == x[t - 1]) + (1 - a) / 2 for t in range(1, T))
            yield ("sticky", x), words(Fraction(later, 2))


def watched_games():
    """Algorithm 1 against the watcher of notebook 05. With one reward changed, it is not one."""
    rng = random.Random(5)
    for _ in range(200):
        Z = [rng.randint(0, 1) for _ in range(rng.randint(1, 12))]
        learner, x, reward = GeometricProbing(Z), [], 0
        for _ in Z:
            x.append(reward)
            if looks := learner.act() == "r":
                learner.observe(reward)
            reward = 1 if looks else -1
        yield ("watched", x, Z), words("true", game(GeometricProbing(Z), x).regret)
        t = rng.randrange(len(x))
        other = [*x[:t], -x[t] or 1, *x[t + 1 :]]
        yield ("watched", other, Z), words("false", game(GeometricProbing(Z), other).regret)


def paper_games():
    return ((question, answer) for _, question, answer in games(40))


@pytest.mark.parametrize("cases", [original_games, sticky_signs, watched_games])
def test_the_other_games_agree(cases):
    questions, answers = zip(*cases())
    for question, ours, theirs in zip(questions, answers, ask(questions)):
        assert theirs == ours, question


FAULTS = {
    "a run needs C > 0": ("if 0 ≤ C then", "if 0 < C then", paper_games),
    "switches are free": ("A π x t ≠ A π x (t + 1))", "A π x t ≠ A π x t)", paper_games),
    "r earns w": ("then v t else w t", "then w t else v t", original_games),
    "the first sign is not fair": ("if t = 1 then 1/2", "if t = 0 then 1/2", sticky_signs),
    "the watcher sees ahead": ("t = .r then 1", "(t + 1) = .r then 1", watched_games),
}


@pytest.mark.parametrize(("right", "wrong", "cases"), FAULTS.values(), ids=list(FAULTS))
def test_the_comparison_catches_a_planted_fault(right, wrong, cases, tmp_path):
    definitions = (PROOFS / "AppleTasting" / "Definitions.lean").read_text(encoding="utf-8")
    assert definitions.count(right) == 1
    _import, script = (PROOFS / "Play.lean").read_text(encoding="utf-8").split("\n", 1)
    faulty = tmp_path / "Faulty.lean"
    faulty.write_text(definitions.replace(right, wrong) + script, encoding="utf-8")
    questions, answers = zip(*cases())
    assert ask(questions, faulty) != list(answers)


def test_the_archives_hold_nothing_that_lean_built():
    assert (PROOFS / ".lake").is_dir()
    sdist, wheel = (
        [Path(file.relative_path) for file in builder(str(PROOFS.parent)).recurse_included_files()]
        for builder in (SdistBuilder, WheelBuilder)
    )
    assert Path("proofs/lakefile.toml") in sdist
    assert wheel and [path for path in sdist + wheel if ".lake" in path.parts] == []
