import random
import unittest

from support import MODELS, SOURCE, ProgramTest

DRINKS = MODELS / "drinks.vpa"


def tests_in(text, keyword="test"):
    return [line.split(":")[1].split() for line in text.splitlines() if line.startswith(keyword + " ")]


def dense_system(size):
    rng = random.Random(1)
    lines = ["iovpts", "inputs: next call", "outputs: jump back", "initial: 0"]
    for state in range(size):
        lines += [f"{state} -> {(state + 1) % size} : next", f"{state} -> {rng.randrange(size)} : jump",
                  f"{state} -> {rng.randrange(size)} : call push {rng.choice('ABCD')}"]
        lines += [f"{state} -> {rng.randrange(size)} : back pop {top}" for top in rng.sample("ABCD", 2)]
    return "\n".join(lines)


class Generate(ProgramTest):
    def test_the_suite_alone_goes_to_standard_output(self):
        done = self.vconf("generate", "--spec", DRINKS)
        self.assertTrue(done.stdout.startswith("testsuite\nversion: 1\n"))
        self.assertIn("6 of 6 transitions covered", done.stderr)
        self.assertNotIn("covered", done.stdout)

    def test_transitions_that_cannot_be_taken_are_listed(self):
        spec = self.write("s.vpa", "vpts\ninitial: s\ns -> t : a push A\nt -> s : r pop A\nt -> s : r pop bottom\n")
        text = self.vconf("generate", "--spec", spec, "-o", "s.tests").stdout
        self.assertEqual(text, "1 test, 2 steps; 2 of 3 transitions covered\nno run can take:\n  t -> s : r pop bottom\n")
        self.assertEqual(tests_in((self.folder / "s.tests").read_text()), [["a", "r"]])
        answer = self.answer("generate", "--spec", spec, "-o", "s.tests", "--max-length", 1)
        self.assertEqual((answer["unusable"], answer["too_long"]), (["t -> s : r pop bottom"], ["t -> s : r pop A"]))

    def test_mutants_are_counted(self):
        # Each move has two other targets, x may be missing, and s and u may have an extra x. Two conform: an x that
        # leads to u, which is as silent as s, and an extra x in u, which is never reached.
        spec = self.write("s.vpa", "iovpts\ninputs: a\noutputs: x\ninitial: s\nstates: u\ns -> t : a\nt -> s : x\n")
        answer = self.answer("generate", "--spec", spec, "--cover", "mutants", "-o", "s.tests")
        self.assertEqual((answer["mutants"], answer["killed"], answer["equivalent"]), (7, 5, 2))

    def test_a_dense_specification_has_all_its_mutants_decided(self):
        answer = self.answer("generate", "--spec", self.write("d.vpa", dense_system(40)), "--cover", "mutants", "-o", "t")
        retargeted, other_symbol, missing, extra = 200 * 39, 40 * 3 + 80 * 4, 120, 40 * 3
        self.assertEqual(answer["killed"] + answer["equivalent"], retargeted + other_symbol + missing + extra)
        self.assertEqual(len(tests_in((self.folder / "t").read_text())), answer["tests"])

    def test_faults_are_the_shortest_words_that_must_not_happen(self):
        arguments = "--spec", MODELS / "spec.vpa", "--cover", "faults", "--forbidden", MODELS / "ax.vpa"
        text = self.vconf("generate", *arguments, "--desirable", self.write("none.vpa", "vpa"), "-n", 2).stdout
        self.assertEqual(tests_in(text, "never"), [["a", "x"], ["a", "a", "x"]])

    def test_mutants_are_counted_at_each_depth(self):
        spec = SOURCE / "examples/sqlite/savepoints.vpa"
        arguments = ["--spec", spec, "--cover", "mutants", "--depth", 3, "-o", "deep.tests"]
        answer = self.answer("generate", *arguments)
        plain = self.answer("generate", "--spec", spec, "--cover", "mutants", "-o", "plain.tests")
        by_depth = answer["mutants_by_depth"]
        self.assertEqual(len(by_depth), 5)
        self.assertEqual(answer["killed"], plain["killed"] + sum(counts["killed"] for counts in by_depth))
        self.assertTrue(all(counts["killed"] > 0 and counts["too_long"] == 0 for counts in by_depth))
        self.assertIn(f"\nkilled by depth: 0: {by_depth[0]['killed']}, 1", self.vconf("generate", *arguments).stdout)
        self.assertIn("\nleft alive by depth: ", self.vconf("generate", *arguments, "--max-length", 2).stdout)

    def test_walks_reach_their_depth_and_follow_their_seed(self):
        def walks(seed):
            return self.vconf("generate", "--spec", DRINKS, "--cover", "walks", "--depth", 9, "--seed", seed).stdout

        self.assertEqual(len(tests_in(walks(1))), 20)
        for walk in tests_in(walks(1)):
            self.assertGreaterEqual(max(2 * walk[:end].count("b") - end for end in range(len(walk) + 1)), 9)
        self.assertNotEqual(tests_in(walks(1)), tests_in(walks(2)))

    def test_every_cover_gives_the_same_bytes_twice(self):
        for cover in "transitions", "mutants", "faults", "walks":
            first, second = (self.vconf("generate", "--spec", DRINKS, "--cover", cover).stdout for _ in range(2))
            self.assertEqual(first, second)

    def test_options_of_another_cover_are_refused(self):
        self.assertIn("--depth is for --cover walks",
                      self.vconf("generate", "--spec", DRINKS, "--depth", 4, status=2).stderr)
        self.assertIn("--cover faults", self.vconf("generate", "--spec", DRINKS, "--forbidden", DRINKS, status=2).stderr)
        self.assertIn("name a file", self.vconf("generate", "--spec", DRINKS, "--json", status=2).stderr)

    def test_a_failure_leaves_the_old_suite(self):
        old = self.write("old.tests", "old")
        flat = self.write("flat.vpa", "vpts\ninitial: s\ns -> t : a push A\n")
        error = self.vconf("generate", "--spec", flat, "--cover", "walks", "-o", old, status=2).stderr
        self.assertIn("at most 1 deep", error)
        dense = self.write("d.vpa", dense_system(2000))
        self.vconf("generate", "--spec", dense, "--cover", "mutants", "--timeout", 0.2, "-o", old, status=3)
        self.assertEqual(old.read_text(), "old")


if __name__ == "__main__":
    unittest.main()
