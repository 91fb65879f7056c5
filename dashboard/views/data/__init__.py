"""Your points: is this pattern Ginibre, and with what β?"""

from .view import DataView
