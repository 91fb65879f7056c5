"""Which of a view's cards an export holds, numbered as on the page."""

from ..protocol.cards import Card
from ..protocol.content import Gallery, MatrixContent
from ..words import say


class Entries(Card, kw_only=True, tag="entries"):
    """The matrix of the matrix view. The page draws it from answers of its own, so the content has no card for it."""


def chosen_cards(content: Gallery, number: int) -> dict[int, Card]:
    """The card of `content` with this `number`, or all for 0, by number. A ValueError if there is no such card."""
    cards = list(content.cards)
    if isinstance(content, MatrixContent):
        cards.insert(0, Entries(title=content.cells_title, note=say("figures.entries")))
    if number > len(cards):
        raise ValueError(say("figures.no_card", count=len(cards), card=number))
    return {number: cards[number - 1]} if number else dict(enumerate(cards, 1))
