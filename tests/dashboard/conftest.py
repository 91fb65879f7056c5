import pytest
from PIL import Image

from dashboard.picture.run import check_step
from dashboard.talks import tour


@pytest.fixture
def talk_of(tmp_path):
    """Reads a text as a talk, in a folder that has a few images and tables."""
    (folder := tmp_path / "talk").mkdir()
    for place in (folder, tmp_path):
        Image.new("RGB", (2, 2)).save(place / "a dot.png")
    (folder / "cut.png").write_bytes((folder / "a dot.png").read_bytes()[:-20])
    (folder / "way-out.png").symlink_to(tmp_path / "a dot.png")
    for name, colour in (("black", "#000"), ("grey", "#888")):
        (folder / f"{name}.svg").write_text(f'<svg xmlns="http://www.w3.org/2000/svg"><path stroke="{colour}"/></svg>')
    (folder / "trees.csv").write_text("east,north,kind\n1,1,oak\n2,3,oak\n3,2,oak\n4,4,elm\n")
    (folder / "plot.csv").write_text("x,y\n0,0\n9,0\n0,9\n")

    def read(text):
        (folder / "talk.md").write_bytes(text if isinstance(text, bytes) else text.encode())
        return tour.load(folder / "talk.md", check_step)

    return read
