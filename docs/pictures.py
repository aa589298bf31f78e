"""Redraws the picture of each task page, by doing what the page says in an empty folder.

Run `python docs/pictures.py`, or name some of the pages after it. It prints what each command says,
to compare with the page. The booklet's picture needs Poppler's `pdftoppm`.
"""

import re
import shlex
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image, ImageChops, ImageOps

from garboard.cli import main

FOLDER = Path(__file__).resolve().parent
WIDTH_PX = 800
BOAT = Path("boat.toml")
# The files that a page's last command leaves, which stand side by side in its picture.
PICTURES = {
    "check-fairness": ["out/fairness_longitudinal.png"],
    "get-a-category": ["out/stability_waves_and_wind_a2_a1_minimum_operating_category_b.png"],
    "size-plating": ["out/sizing_masses.png"],
    "choose-a-propeller": ["out/powering_thrust.png"],
    "cut-plates": ["out/plates.png"],
    "write-a-booklet": ["page-01.png", "page-10.png"],
}


def blocks(page: str, language: str) -> list[str]:
    """The text of a page's code blocks in one language."""
    text = (FOLDER / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)


def run(commands: str, status: int = 0) -> None:
    """Run each line, which must end with this exit status."""
    for line in commands.splitlines():
        print(f"$ {line}")
        if main(shlex.split(line)[1:]) != status:
            sys.exit(f"`{line}` did not end with status {status}.")


def follow(page: str) -> None:
    """Do as the page says, in the current folder."""
    *first, last = blocks(page, "text")
    toml = "".join(blocks(page, "toml"))
    run("".join(first))
    if page == "check-fairness":
        offsets = Path("skiff-offsets.csv")
        offsets.write_text(offsets.read_text("utf-8").replace("2-9-3", "2-8-3"), "utf-8")
    elif page in ("get-a-category", "size-plating"):
        run(blocks("tutorial", "sh")[0])
        BOAT.write_text(blocks("tutorial", "toml")[0] + toml, "utf-8")
    elif page == "choose-a-propeller":
        BOAT.write_text(toml, "utf-8")
    elif page == "write-a-booklet":
        BOAT.write_text(toml + BOAT.read_text("utf-8"), "utf-8")
    run(last, status=int(page == "check-fairness"))
    if page == "write-a-booklet":
        subprocess.run(["pdftoppm", "-png", "-l", "10", "booklet.pdf", "page"], check=True)


def save_small(files: list[str], path: Path) -> None:
    """The pictures side by side, without their white margins and in few colours."""
    parts = [Image.open(file).convert("RGB") for file in files]
    whole = Image.new("RGB", (parts[0].width * len(parts), parts[0].height))
    for index, part in enumerate(parts):
        whole.paste(part, (index * part.width, 0))
    whole = ImageOps.expand(whole.crop(ImageChops.invert(whole).getbbox()), 12, "white")
    whole.thumbnail((WIDTH_PX, WIDTH_PX), Image.Resampling.LANCZOS)
    whole.quantize(128, Image.Quantize.MAXCOVERAGE, kmeans=2).save(path, optimize=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or PICTURES:
        with TemporaryDirectory() as scratch, chdir(scratch):
            follow(name)
            save_small(PICTURES[name], FOLDER / f"{name}.png")
