"""Read a talk: one Markdown file, parsed once, whose blocks are then parted into scenes."""

from .reader import read
