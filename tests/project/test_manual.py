"""Runs what the README and the pages under docs/ show, each page in a scratch copy of examples/models.

A `sh` block is run, and a `cpp` block that has a main function is compiled and run. A comment on the line before a
block may say `exit N` for the status that it ends with, `file NAME` to save it instead, or `skip`.
"""
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import MODELS, SOURCE, VCONF, ProgramTest

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]
BLOCK = re.compile(r"(?:^<!-- (exit|file|skip) ?(.*?) -->\n+)?^```(\w*)\n((?s:.*?))^```$", re.M)
ENVIRONMENT = os.environ | {"PATH": f"{Path(VCONF).parent}:{os.environ['PATH']}", "VCONF_SOURCE": str(SOURCE),
                            "VCONF_BUILD": str(Path(VCONF).parent)}


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Manual(ProgramTest):
    def run_block(self, folder, command, status, text):
        done = subprocess.run(["bash", "-e", "-c", command], cwd=folder, env=ENVIRONMENT, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=600)
        self.assertEqual(done.returncode, status, text + done.stdout + done.stderr)

    def test_every_example_runs(self):
        count = 0
        for page in PAGES:
            folder = shutil.copytree(MODELS, self.folder / page.stem)
            for directive, argument, language, text in BLOCK.findall(page.read_text()):
                status = int(argument) if directive == "exit" else 0
                with self.subTest(page=page.name, block=text[:60]):
                    if directive == "file":
                        (folder / argument).write_text(text)
                    elif directive != "skip" and language == "sh":
                        self.run_block(folder, text, status, text)
                        count += 1
                    elif directive != "skip" and language == "cpp" and "int main" in text:
                        (folder / "example.cpp").write_text(text)
                        build = 'g++ -std=c++20 -Wall -Wextra -Werror -I"$VCONF_SOURCE/include" example.cpp -lfmt'
                        self.run_block(folder, f"{build} || exit 99; ./a.out", status, text)
                        count += 1
        self.assertGreater(count, len(PAGES))

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", BLOCK.sub("", page.read_text())):
                target = page.parent / path if path else page
                with self.subTest(page=page.name, path=path, anchor=anchor):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors_of(target))

    def test_the_example_script_shows_both_verdicts(self):
        done = subprocess.run([SOURCE / "examples/run.sh"], capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("\nconforms\n", done.stdout)
        shown = re.search(r"```text\n(\$ vconf check.*?)```", PAGES[0].read_text(), re.S).group(1)
        self.assertIn(shown, done.stdout)


if __name__ == "__main__":
    unittest.main()
