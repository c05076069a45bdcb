"""The problem sheet, gathered from the chapters' own *Exercises*."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any, NamedTuple

from bs4 import BeautifulSoup, Tag

from . import _markup

_ANSWER = re.compile(r"\b(Hint|Solution|Answer)(.*)", re.IGNORECASE | re.DOTALL)
_ANSWERS = re.compile(r"(Hint|Solution|Answer)s?( (to|for|and) .*| \d+)?", re.IGNORECASE)
_BLOCKS = ".atlib-prose > :not(.cell *), .cell:has(*)"  # a code cell counts as one
_HEADINGS = "h3, h4, h5, h6"


class Cell(NamedTuple):
    html: str
    warn: Callable[[str], None]  # it names the notebook and the cell


@dataclass
class Exercise:
    question: list[Tag]  # its item of the list, and the blocks that follow it
    answers: list[tuple[str, str]] = field(default_factory=list)  # Hint or Solution, and its HTML

    def take(self, kind: str, fold: Tag) -> None:
        fold.extract().select("summary")[0].extract()
        self.answers.append((kind.capitalize(), fold.decode_contents()))


@dataclass
class Part:
    """Exercises by number. A list that counts from 1 again begins another part."""

    opening: list[Tag] = field(default_factory=list)
    exercises: dict[int, Exercise] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return re.sub(r"\W", " ", self.opening[0].text) if self.opening else ""


@dataclass
class Group:
    """One chapter's exercises. 02.1 is the first in notebook 02, and 02.2.1 in its second part."""

    page: str
    title: str
    prefix: str
    preamble: list[Tag] = field(default_factory=list)
    parts: list[Part] = field(default_factory=list)

    def add(self, block: Tag) -> None:
        if block.name == "ol":
            items = block.find_all("li", recursive=False)
            for n, item in enumerate(items, int(str(block.get("start") or 1))):
                self._add_exercise(n, item)
        elif answer := _as_answer(block):
            self._answered(answer[2]).take(answer[1], block)
        else:
            self._latest().append(block)

    def _latest(self) -> list[Tag]:
        return [*self.parts[-1].exercises.values()][-1].question if self.parts else self.preamble

    def _add_exercise(self, n: int, item: Tag) -> None:
        if not self.parts or n in self.parts[-1].exercises:
            if len(self.parts) == 1:  # it now proves to be a part
                self.parts[0].opening = _take_opening(self.preamble)
            self.parts.append(Part(_take_opening(self._latest()) if self.parts else []))
        item.name = "div"
        exercise = self.parts[-1].exercises[n] = Exercise([item])
        for fold in item.select("details:not(details details)"):  # indented under the question
            if answer := _as_answer(fold):
                exercise.take(answer[1], fold)

    def _answered(self, title: str) -> Exercise:
        """The latest that fits "to 1" or "to A1", unless an earlier one may be meant."""
        labels = re.findall(r"(?:\b([A-Z])\.?)?(\d+)", title) or [("", "")]
        letter, number = labels[0]
        parts = [part for part in self.parts if letter in part.title.split()] or self.parts
        asked = (pair for part in parts for pair in part.exercises.items())
        named = [exercise for n, exercise in asked if not number or n == int(number)]
        if len(labels) > 1 or not named or not all(earlier.answers for earlier in named[:-1]):
            raise ValueError("this fold's title does not tell which exercise it answers")
        return named[-1]


def _as_answer(block: Tag) -> re.Match[str] | None:
    title = block.select_one("details:scope > summary")
    return _ANSWER.search(title.text) if title else None


def _take_opening(blocks: list[Tag]) -> list[Tag]:
    """Remove and return those from the last that looks like a part's title."""
    for i, block in reversed(list(enumerate(blocks))):
        if block.css.match(_HEADINGS) or re.match(r"<p>(<strong>|<em>)?Part\b", str(block)):
            blocks[i:], opening = [], blocks[i:]
            return opening
    return []


def sheet(chapters: dict[str, Any], cells: dict[str, list[Cell]]) -> str | None:
    """Its HTML, or None if no chapter has exercises."""
    groups, prefixes = [], set()
    for page in cells:
        digits = re.match(r"\d+", page)
        prefix = digits[0] if digits and digits[0] not in prefixes else page.replace(",", "_")
        prefixes.add(prefix)
        group = Group(page, chapters[page]["title"], prefix)
        if _fill(group, cells[page]) and group.parts:
            groups.append(group)
    return str(_markup.MACROS.sheet(_definitions(chapters), groups)) if groups else None


def _fill(group: Group, cells: list[Cell]) -> bool:
    """Whether all went in. What may be a solution must not pass for a question."""
    is_solving = False
    for cell, block in _section(cells):
        is_heading = block.css.match(_HEADINGS)
        is_solving = bool(_ANSWERS.fullmatch(block.text.strip())) if is_heading else is_solving
        is_folded = block.css.closest("details")
        if block.css.match(".cell"):
            cell.warn("code among the exercises is left off the problem sheet")
        elif not (is_heading and is_solving):
            try:
                if (is_solving or is_folded) and not _as_answer(block):
                    raise ValueError("this may be a solution, and is in no fold that says so")
                group.add(block)
            except ValueError as why:
                cell.warn(
                    f"{why}, so the problem sheet leaves this notebook out. Number the exercises "
                    'straight through, and title each fold "Hint for n" or "Solution to n"'
                )
                return False
    return True


def _section(cells: list[Cell]) -> list[tuple[Cell, Tag]]:
    """The blocks under the heading Exercises, but for a footer: a last rule, and plain text."""
    blocks = list(_under_exercises(cells))
    for i, (_, block) in enumerate(blocks):
        if block.name == "hr" and all(b.name not in ("ol", "details") for _, b in blocks[i:]):
            blocks = blocks[:i]
            break
    return [(cell, block) for cell, block in blocks if block.name != "hr"]


def _under_exercises(cells: list[Cell]) -> Iterator[tuple[Cell, Tag]]:
    is_inside = False
    for cell in cells:
        if not (is_inside or "Exercises" in cell.html):
            continue
        for block in _without_anchors(cell.html).select(_BLOCKS):
            if block.name in ("h1", "h2"):
                is_inside = block.name == "h2" and block.text.strip() == "Exercises"
            elif is_inside:
                yield cell, block


def _definitions(chapters: dict[str, Any]) -> str:
    """The paragraphs of the first handout that open with a term in bold, up to its list."""
    html = next((each["html"] for each in chapters.values() if each["kind"] == "handout"), "")
    blocks = _without_anchors(html).select(".atlib-prose > *")
    opening = map(str, takewhile(lambda block: block.name != "ul", blocks))
    return "".join(block for block in opening if block.startswith("<p><strong>"))


def _without_anchors(html: str) -> BeautifulSoup:
    """They stay the chapter's."""
    soup = BeautifulSoup(html, "html.parser")
    for tag in soup.select("[id]"):
        del tag["id"]
    return soup
