"""What Python tells the page, as JSON for the tests in Node."""

import json
import re
import tempfile
from pathlib import Path

from dashboard import export
from dashboard.export.lecture.plan import Lecture
from dashboard.hosts.site import prepared
from dashboard.picture.run import check_step
from dashboard.protocol import wire
from dashboard.state.settings import Settings
from dashboard.talks import tour
from tests.dashboard.page.test_spellings import TABLE

TALK = """
# Steps and an example
link: n=3&radius=2&seed=7&panel=proposals
steps: 1-3
example link: moved=2:reverse&step=2

Text.

## Question
Why?

## Answer
Because.

# Words alone

Text.

# No question, and no last step
link: n=3&radius=2&seed=7

Text.

# Only a question
link: view=poisson&n=3&radius=2&seed=7&zoom=2:0:0

## Question
Which?

- [x] This.
- [ ] That.
  > No.
"""


def fixtures():
    """A lecture file of `TALK`, which holds the page's blueprint too; a site's opening; and the table of spellings."""
    with tempfile.TemporaryDirectory() as folder:
        talk, file = Path(folder, "talk.md"), Path(folder, "lecture.html")
        talk.write_text(TALK)
        stops = {"model": ("conditioned",), "n": (3, 5), "radius": (2.0,), "seed": (7,)}
        scenes = tour.load(talk, check_step).scenes
        export.write(export.Request(Settings(), ".html", lecture=Lecture(scenes, stops=stops)), file)
        parts = dict(re.findall(r'id="(data|lines)">(.*?)</script>', file.read_text("utf-8"), re.DOTALL))
    lecture = {"data": json.loads(parts["data"]), "lines": parts["lines"]}
    return json.dumps(lecture | {"opening": wire.plain(prepared.opening({"talk": scenes})), "spellings": TABLE})


if __name__ == "__main__":
    print(fixtures())
