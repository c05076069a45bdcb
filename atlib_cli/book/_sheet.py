"""The problem sheet, gathered from the chapters' own *Exercises*."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from typing import Any

from bs4 import BeautifulSoup, Tag

from . import _markup

_ANSWER = re.compile(r"\s*(Hint|Solution)\D*(\d+)")


@dataclass
class Exercise:
    number: str  # 02.1 is the first in notebook 02
    question: str
    answers: list[tuple[str, str]] = field(default_factory=list)  # Hint or Solution, and its HTML


@dataclass
class Group:
    """One chapter's exercises, under whatever its section says before them."""

    page: str
    title: str
    preamble: str = ""
    exercises: list[Exercise] = field(default_factory=list)


def sheet(chapters: dict[str, Any]) -> str | None:
    """Its HTML, or None if no chapter has exercises."""
    groups, prefixes = [], set()
    for page, chapter in chapters.items():
        if chapter["kind"] == "notebook":
            digits = re.match(r"\d+", page)
            prefix = digits[0] if digits and digits[0] not in prefixes else page.replace(",", "_")
            prefixes.add(prefix)
            groups.append(_group(page, chapter, prefix))
    groups = [group for group in groups if group.exercises]
    return str(_markup.MACROS.sheet(_definitions(chapters), groups)) if groups else None


def _group(page: str, chapter: dict[str, Any], prefix: str) -> Group:
    group, by_number = Group(page, chapter["title"]), {}
    for block in _section(chapter["html"], "Exercises"):
        answer = block.name == "details" and block.summary and _ANSWER.match(block.summary.text)
        if block.name == "ol":
            start = int(str(block.get("start") or 1))
            for n, item in enumerate(block.find_all("li", recursive=False), start):
                by_number[n] = Exercise(f"{prefix}.{n}", item.decode_contents())
        elif answer and block.summary and int(answer[2]) in by_number:
            block.summary.extract()
            by_number[int(answer[2])].answers.append((answer[1], block.decode_contents()))
        elif not by_number and block.name != "details":
            group.preamble += str(block)
    group.exercises = list(by_number.values())
    return group


def _section(html: str, heading: str) -> Iterator[Tag]:
    """The blocks of prose under that heading, up to the next heading or rule."""
    blocks = iter(_without_anchors(html).select(".atlib-prose > *"))
    for block in blocks:
        if block.name == "h2" and block.text.strip() == heading:
            yield from takewhile(lambda later: later.name not in ("h1", "h2", "hr"), blocks)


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
