"""Run the `sage:` examples of the package, of examples/*.py and of the manual with Sage's own doctester."""

import argparse
import os
import re
import sys
import tempfile
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def documented_files():
    patterns = ("sage_bernzeil/**/*.py", "examples/*.py", "README.md", "docs/*.md")
    found = [path for pattern in patterns for path in sorted(ROOT.glob(pattern))]
    return [path for path in found if re.search(r"^\s*sage: ", path.read_text(encoding="utf-8"), re.MULTILINE)]


def as_restructured_text(markdown):
    """Keep a page's fenced sessions on their lines, as one session, and blank the rest."""
    lines, fenced = [], False
    for line in markdown.split("\n"):
        fence = line.lstrip().startswith("```")
        fenced ^= fence
        lines.append(f"    {line}" if fenced and not fence and line.strip() else "")
    return "\n".join(["::", *lines[1:], ""])


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="all by default")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    files = [path.resolve() for path in options.files] or documented_files()
    sys.path.insert(0, str(ROOT))
    os.chdir(ROOT)
    import_module("sage_bernzeil._sage")
    from sage.doctest.control import DocTestController, DocTestDefaults

    with tempfile.TemporaryDirectory() as scratch:
        for number, page in enumerate(files):
            if page.suffix == ".md":
                files[number] = Path(scratch, f"{page.parent.name}-{page.stem}.rst")
                files[number].write_text(as_restructured_text(page.read_text(encoding="utf-8")), encoding="utf-8")
        settings = DocTestDefaults(
            environment="sage.all" if "sage.all" in sys.modules else "sage.all__sagemath_symbolics",
            optional={"sage", *filter(find_spec, ["ore_algebra"])},
            force_lib=True,
            nthreads=options.jobs,
            timeout=600,
            warn_long=0,
            random_seed=0,
            stats_path=os.path.join(scratch, "timings.json"),
        )
        return DocTestController(settings, list(map(str, files))).run()


if __name__ == "__main__":
    sys.exit(main())
