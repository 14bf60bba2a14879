"""The headers stand alone, keep to their layers, and link from two translation units."""
import os
import re
import subprocess
import unittest
from concurrent.futures import ThreadPoolExecutor

from support import SOURCE, ProgramTest

INCLUDE = SOURCE / "include"
HEADERS = sorted(path.relative_to(INCLUDE) for path in INCLUDE.rglob("*.hpp"))
PUBLIC = {str(header) for header in HEADERS if "detail" not in header.parts}
LAYERS = ["detail", "model", "view", "search", "construct", "conformance", "rules", "testing", "learn", "io"]
COMPILE = ["clang++-19", "-std=c++20", f"-I{INCLUDE}", "-Wall", "-Wextra", "-Wconversion", "-Werror"]


def layer(header):
    return LAYERS.index(header.split("/")[1]) if header.count("/") > 1 else len(LAYERS)


def includes(header):
    return re.findall(r'#include "(.*)"', (INCLUDE / header).read_text())


def reach(*starts):
    seen, waiting = set(), list(starts)
    while waiting:
        header = waiting.pop()
        if header not in seen:
            seen.add(header)
            waiting += includes(header)
    return seen


class Headers(ProgramTest):
    def test_no_folder_includes_from_one_above_it(self):
        upward = [(str(header), other) for header in HEADERS for other in includes(header)
                  if layer(other) > layer(str(header))]
        self.assertEqual(upward, [])

    def test_the_umbrella_reaches_all_but_what_needs_catch2_or_posix(self):
        def is_optional(header):
            return any(re.search(r"<(catch2/|unistd\.h|spawn\.h|poll\.h)", (INCLUDE / part).read_text())
                       for part in reach(header))

        self.assertEqual(reach("vconf/vconf.hpp") & PUBLIC, {header for header in PUBLIC if not is_optional(header)})

    def test_every_private_header_serves_a_public_one_or_the_program(self):
        program = "".join(path.read_text() for path in (SOURCE / "examples/vconf").rglob("*.?pp"))
        self.assertEqual(reach(*PUBLIC, *re.findall(r'#include "(vconf/.*)"', program)), set(map(str, HEADERS)))

    def test_every_header_compiles_alone(self):
        # Most of the time goes to other people's headers, so the private ones get those compiled beforehand.
        foreign = {name for header in HEADERS for name in re.findall(r"^#include <(?!catch2)(.*)>",
                                                                     (INCLUDE / header).read_text(), re.M)}
        prelude = self.write("prelude.hpp", "".join(f"#if __has_include(<{name}>)\n#include <{name}>\n#endif\n"
                                                    for name in sorted(foreign)))
        subprocess.run([*COMPILE, "-fpch-instantiate-templates", prelude, "-o", f"{prelude}.pch"], check=True)

        def errors(header):
            flags = [] if str(header) in PUBLIC else ["-include-pch", f"{prelude}.pch"]
            return subprocess.run([*COMPILE, *flags, "-fsyntax-only", "-x", "c++", "-"], input=f"#include <{header}>\n",
                                  capture_output=True, text=True).stderr

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            self.assertEqual("".join(pool.map(errors, HEADERS)), "")

    def test_two_translation_units_with_every_header_link(self):
        everything = "".join(f"#include <{header}>\n" for header in HEADERS if "catch" not in header.name)
        first, second = self.write("a.cpp", everything), self.write("b.cpp", everything + "int main() {}\n")
        subprocess.run([*COMPILE, first, second, "-lfmt", "-o", self.folder / "both"], check=True)

    def test_a_type_that_misses_a_concept_gets_a_short_pointed_error(self):
        mistakes = {
            "struct Point { bool operator==(const Point&) const = default; }; vconf::Vpa<Point> vpa;": "Hashable",
            "auto verdict = vconf::check_empty(42);": "LetterOf",
            "struct Half { using letter_type = int; using state_type = int; using stack_type = int; };"
            "auto verdict = vconf::check_empty(Half());": "no member named 'alphabet'",
            "auto verdict = vconf::check_inclusion(vconf::Vpa<int>(), vconf::Vpa<char>());": "AutomatonOver",
        }
        for code, concept in mistakes.items():
            source = f"#include <vconf/conformance/inclusion.hpp>\n{code}\n"
            message = subprocess.run([*COMPILE, "-fsyntax-only", "-x", "c++", "-"], input=source, capture_output=True,
                                     text=True).stderr
            self.assertEqual(message.count("error:"), 1, message)
            self.assertIn(concept, message)
            self.assertLess(len(message.splitlines()), 30, message)


if __name__ == "__main__":
    unittest.main()
