"""Helpers for following a notebook's prompts on its controls, against their written answers."""

import math
import re
from functools import cache, partial
from itertools import accumulate

import numpy as np

from atlib import play, sequences
from tools.live import at, load
from tools.notebooks import FOLDER, read

NUMBER = r"−?\d+(?:\.\d+)?"


def notebook(n):
    (path,) = FOLDER.glob(f"{n:02}_*.ipynb")
    return path


@cache
def prose(which):
    """A notebook's Markdown, by its number or its path."""
    cells = read(notebook(which) if isinstance(which, int) else which).cells
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def says(n, *phrases):
    text = prose(n)
    assert [phrase for phrase in phrases if phrase not in text] == []


def numbers(n, name, /, **settings):
    """The numbers in the live line, as text."""
    line = at(load(notebook(n)).named(name), **settings).replace("Algorithm 1", "")
    return re.findall(r"\d+(?:\.\d+)?", line.replace("constant +1", "").replace("Constant −1", ""))


class Prompts:
    """One explorer, and the prompts of the block-th "Try it" in its notebook."""

    def __init__(self, n, name, block=0):
        self.line = cache(partial(at, load(notebook(n)).named(name)))  # each call redraws
        self.text = prose(n).split("**Try it.**")[block + 1]

    def value(self, after, **settings):
        """The number that follows these words in the live line."""
        found = re.search(f"{re.escape(after)}({NUMBER})", self.line(**settings))
        return float(found[1].replace("−", "-"))

    def says(self, i, *phrases, asks=()):
        question = re.search(rf"(?m)^{i}\. .*", self.text)[0]
        answer = re.search(rf"Answer to {i}</summary>(.*?)</details>", self.text, re.S)[1]
        for setting in asks:
            assert setting in question
        for phrase in phrases:
            assert re.sub(r"-(?=\d)", "−", phrase) in answer


def drifting(T, drift, p, seed):
    return play(sequences.uniform_drift(T, drift, seed=seed), p, seed=seed)


def lit_steps(x):
    """From the definition: the rounds whose starting height is never regained."""
    s = [0, *accumulate(x)]
    return [t for t in range(1, len(s)) if all(s_u < s[t - 1] for s_u in s[t:])]


def clearly_positive(samples):
    """By five standard errors, which a mean of 0 reaches less than once in a million."""
    return np.mean(samples) > 5 * np.std(samples) / math.sqrt(len(samples))


def signs():
    """The link of each sign that is met by a reader in one sitting, in order."""
    sign = re.compile(r"Reading in one sitting\?.*\]\((.*)\)")
    return [link for n in (0, 20, 10) for link in sign.findall(prose(n))]
