import json
import unittest

from support import DATA, MODELS, ProgramTest

PAPER = ["--spec", MODELS / "spec.vpa", "--impl", MODELS / "impl.vpa"]


def doubling(levels):
    """Each procedure calls the next twice, so the only word has 2^(levels + 2) - 4 letters."""
    lines = ["vpa", "initial: a0", "final: c0"]
    for level in range(levels):
        done = f"c{level + 1}" if level + 1 < levels else f"a{levels}"
        for before, after in ("ab", "bc"):
            lines += [f"{before}{level} -> a{level + 1} : call push {before}{level}",
                      f"{done} -> {after}{level} : return pop {before}{level}"]
    return "\n".join(lines)


class Checks(ProgramTest):
    def test_the_papers_fault_as_json(self):
        answer = self.answer("check", *PAPER, "--desirable", MODELS / "anbnx.vpa", "--forbidden", MODELS / "anbnb.vpa",
                             status=1)
        self.assertEqual(answer, {"holds": False, "witness": list("aabbx"), "witness_length": 5, "violation": "desirable",
                                  "shared_length": 4, "allowed": ["a"], "warnings": []})

    def test_a_failure_is_explained_on_standard_output(self):
        done = self.vconf("check", *PAPER, status=1)
        self.assertIn("cannot do x", done.stdout)
        self.assertIn("At step 3 the specification allows a.", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_a_check_that_could_not_fail_says_so(self):
        nothing = self.write("nothing.vpa", "vpa\ninitial: p\n")
        self.assertIn("implementation has no word", self.vconf("check", "--spec", nothing, "--impl", nothing).stdout)
        self.assertIn("desirable or forbidden", self.answer("check", *PAPER, "--desirable", nothing)["vacuous"])
        self.assertEqual(self.answer("check", "--spec", MODELS / "impl.vpa", "--impl", MODELS / "spec.vpa"),
                         {"holds": True, "warnings": []})

    def test_so_do_passes_and_monitor(self):
        nothing = self.write("nothing.vpa", "vpa\ncalls: a\nreturns: b x\ninitial: p\n")
        spec = MODELS / "spec.vpa"
        self.assertIn("suite has no word", self.answer("passes", "--impl", spec, "--suite", nothing)["vacuous"])
        self.assertIn("implementation", self.answer("passes", "--impl", nothing, "--suite", spec)["vacuous"])
        self.assertIn("but only because", self.vconf("monitor", "--spec", spec, "--desirable", nothing, input="x\n").stdout)
        self.assertIn("no final state", self.vconf("empty", nothing).stderr)

    def test_a_run_that_saw_no_output_says_so(self):
        model = self.write("m.vpa", "iovpts\ninputs: i\noutputs: o\ninitial: s\ns -> t : i\ns -> s : i\nt -> s : o\n")
        run = ["run", "--spec", model, "--walks", 1, "--length", 4, "--silence", 0.01]
        deaf = ["--", "sh", "-c", "cat > /dev/null"]
        self.assertIn("gave no output in any test", self.vconf(*run, *deaf).stderr)
        self.assertIn("no output was heard", self.vconf(*run, "--no-quiescence", *deaf, status=3).stdout)

    def test_an_output_of_another_sort_never_replaces_an_input(self):
        text = (MODELS / "drinks.vpa").read_text()
        model = self.write("m.vpa", text)
        for command in (["check", "--spec", model, "--impl", model, "--report"], ["generate", "--spec", model, "-o"],
                        ["suite", "--spec", model, "-o"], ["draw", model, "--to", "dot", "-o"]):
            self.assertIn("is read by this command", self.vconf(*command, "./m.vpa", status=2).stderr)
            self.assertEqual(model.read_text(), text)
        self.vconf("build", "reduce", model, "-o", model)

    def test_output_goes_through_links_and_to_redirected_streams(self):
        expected = self.vconf("convert", MODELS / "ax.vpa", "-o", "-").stdout
        (self.folder / "link.vpa").symlink_to("real.vpa")
        self.vconf("convert", MODELS / "ax.vpa", "-o", "link.vpa")
        self.assertEqual((self.folder / "real.vpa").read_text(), expected)
        (self.folder / "loop").symlink_to("loop")
        self.vconf("convert", MODELS / "ax.vpa", "-o", "loop", status=2)
        log = self.write("log", "kept\n")
        with log.open("a") as stream:
            self.vconf("convert", MODELS / "ax.vpa", "-o", "/dev/stdout", stdout=stream)
        self.assertEqual(log.read_text(), "kept\n" + expected)

    def test_a_suite_is_written_the_same_each_time_and_finds_the_fault(self):
        command = ["suite", "--spec", MODELS / "spec.vpa", "--desirable", MODELS / "anbnx.vpa", "-o"]
        self.vconf(*command, "suite.vpa")
        self.assertEqual(self.vconf(*command, "-").stdout, (self.folder / "suite.vpa").read_text())
        self.assertEqual(self.answer("passes", "--impl", MODELS / "impl.vpa", "--suite", "suite.vpa", status=1)["witness"],
                         list("aabbx"))
        self.assertEqual(self.vconf("passes", "--impl", MODELS / "spec.vpa", "--suite", "suite.vpa").stderr, "")
        self.vconf("passes", "--impl", MODELS / "spec.vpa", "--suite", "suite.vpa", MODELS / "ax.vpa", status=1)
        refusal = self.vconf("passes", "--impl", DATA / "corners/new_letter.vpa", "--suite", "suite.vpa", status=2)
        self.assertIn("'crash' is not in the test suite's alphabet", refusal.stderr)

    def test_equal_says_which_side_has_the_witness(self):
        self.assertEqual(self.answer("equal", MODELS / "spec.vpa", MODELS / "impl.vpa", status=1)["side"], "second")
        self.assertIn("impl.vpa has the witness", self.vconf("equal", MODELS / "impl.vpa", MODELS / "spec.vpa", status=1).stdout)
        self.vconf("subset", MODELS / "spec.vpa", MODELS / "impl.vpa")
        self.assertEqual(self.answer("universal", MODELS / "spec.vpa", status=1)["witness_length"], 1)

    def test_a_letter_of_two_kinds_names_both_files(self):
        done = self.vconf("subset", MODELS / "spec.vpa", DATA / "corners/a_is_internal.vpa", status=2)
        self.assertRegex(done.stderr, "'a' is a call in .*spec.vpa but an internal in .*a_is_internal.vpa")

    def test_accepts_takes_any_letter_and_warns_of_unknown_ones(self):
        model = self.write("odd.vpa", 'vpts\ninitial: p\np -> p : "[a,b]"\np -> p : -x\np -> p : check\np -> p : {}\n')
        self.vconf("accepts", model, "check", "--", "[a,b]", "-x", "{}")
        self.assertIn("did you mean 'check'", self.vconf("accepts", model, "chekc", status=1).stderr)

    def test_a_long_witness_is_cut_but_its_length_is_whole(self):
        model = self.write("long.vpa", doubling(40))
        answer = self.answer("empty", model, status=1)
        self.assertEqual((len(answer["witness"]), answer["witness_length"]), (10_000, 2**42 - 4))
        self.assertEqual(len(self.answer("empty", model, "--max-witness", 20_000, status=1)["witness"]), 20_000)
        answer = self.answer("empty", self.write("longer.vpa", doubling(80)), status=1)
        self.assertEqual((answer["witness_length"], answer["witness_length_saturated"]), (2**64 - 1, True))

    def test_control_characters_never_reach_the_terminal(self):
        model = self.write("escape.vpa", 'vpts\ninitial: "\x1b[2J"\n"\x1b[2J" -> q : "\x1b[31m\u009b"\n')
        for flags in ([], ["--json"]):
            done = self.vconf("check", "--spec", MODELS / "spec.vpa", "--impl", model, *flags, status=1)
            self.assertNotRegex(done.stdout + done.stderr, "[\x1b\u009b]")
        self.assertEqual(json.loads(done.stdout)["witness"], ["\x1b[31m\u009b"])

    def test_statistics(self):
        self.assertEqual(set(self.answer("check", *PAPER, "--stats", status=1)["stats"]),
                         {"read_seconds", "search_seconds", "items"})
        self.assertIn("items visited", self.vconf("check", *PAPER, "--stats", status=1).stderr)

    def test_bad_usage_is_refused_with_a_hint(self):
        self.assertIn("did you mean 'check'", self.vconf("chek", status=2).stderr)
        self.assertIn("did you mean 'union'", self.vconf("build", "unoin", "a", "b", "-o", "c", status=2).stderr)
        self.assertIn("--impl is required", self.vconf("check", "--spec", "x", status=2).stderr)
        for flag, value in [("--timeout", "-1"), ("--timeout", "nan"), ("--max-memory", "2X"), ("--max-witness", "-1")]:
            self.assertIn(flag, self.vconf("check", *PAPER, flag, value, status=2).stderr)

    def test_every_commands_help_has_an_example(self):
        listing = self.vconf("--help").stdout.lower().split("subcommands:\n")[1].split("\n\n")[0]
        commands = [line.split()[0] for line in listing.splitlines() if line[2] != " "]
        self.assertGreater(len(commands), 12)
        for command in commands:
            self.assertRegex(self.vconf(command, "--help").stdout, rf"Example:\n  .*vconf {command} ")


if __name__ == "__main__":
    unittest.main()
