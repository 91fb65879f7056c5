"""The list to choose from that ends a question. A quotation under an item is its reason."""

import re
from dataclasses import dataclass, field

from markdown_it.token import Token

from ..findings import Findings
from ..markdown import Tokens, blocks_of, inline_token, line_of

_BOX = re.compile(r"\[([ xX]?)\]\s+")


@dataclass
class Choice:
    """One item, as blocks that are yet to be set."""

    line: int
    mark: str
    words: Tokens
    reason: Tokens = field(default_factory=list)

    @property
    def right(self) -> bool:
        """Whether it is marked with an x."""
        return self.mark.lower() == "x"


def split(
    blocks: list[Tokens], lines: list[str], findings: Findings, is_cut: bool
) -> tuple[list[Tokens], list[Choice], list[Tokens]]:
    """The `blocks` of a question before its choices, the choices, and the blocks after them.

    If it `is_cut`, its right choice may be among the notes.
    """
    before, choices, after = list[Tokens](), list[Choice](), list[Tokens]()
    for block in blocks:
        if block[0].type in ("bullet_list_open", "ordered_list_open"):
            for item in blocks_of(block[1:-1]):
                if choice := _choice(item):
                    choices.append(choice)
                elif (side := after if choices else before) and side[-1][0] is block[0]:
                    side[-1][-1:-1] = item
                else:
                    side.append([block[0], *item, block[-1]])
        elif block[0].type == "blockquote_open" and choices and not after:
            choices[-1].reason += block[1:-1]
        else:
            (after if choices else before).append(block)
    if not any(choice.right for choice in choices):
        marked = [choice for choice in choices if re.match(r"[-*+] +\[ ", lines[choice.line])]
        if is_cut or not marked:
            return blocks, [], []
        findings.mistake(marked[0].line, "mark the right choice with [x]")
    for choice in (one for one in choices if not one.mark):
        findings.warn(choice.line, "“[]” is taken for “[ ]”, a wrong choice")
    return before, choices, [*_cut_sentence(choices[-1], lines), *after]


def _choice(item: Tokens) -> Choice | None:
    if item[1].type != "paragraph_open" or not (box := _BOX.match(item[2].content)):
        return None
    choice = Choice(line_of(item[0]), box[1], [])
    item = [*item[:2], inline_token(item[2].content[box.end() :], line_of(item[2])), *item[3:]]
    for block in blocks_of(item[1:-1]):
        if block[0].type == "blockquote_open":
            choice.reason += block[1:-1]
        else:
            (choice.reason or choice.words).extend(block)
    return choice


def _cut_sentence(choice: Choice, lines: list[str]) -> list[Tokens]:
    """Markdown takes a sentence straight under a list for more of its last item. It is cut off as a paragraph."""
    tokens = choice.reason or choice.words
    if tokens[-1].type != "paragraph_close":
        return []
    start, typed = line_of(tokens[-2]), tokens[-2].content.split("\n")
    for count in range(1, len(typed)):
        first = lines[start + count][:1]
        if first.strip(" \t>") and (first.isupper() or typed[count - 1].rstrip().endswith((".", "?", "!"))):
            tokens[-2] = inline_token("\n".join(typed[:count]), start)
            rest = inline_token("\n".join(typed[count:]), start + count)
            return [[Token("paragraph_open", "p", 1, map=rest.map), rest, Token("paragraph_close", "p", -1)]]
    return []
