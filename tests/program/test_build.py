"""vconf build and vconf info."""
import unittest

from support import DATA, MODELS, ProgramTest

CORNERS = DATA / "corners"
UNARY = ["remove-epsilon", "complete", "determinize", "contract", "trim", "reduce", "complement", "star", "reverse"]
BINARY = ["product", "union", "difference", "concat"]


def guessing(size):
    """A system whose subset construction has 2^size states."""
    moves = ["0 -> 0 : a", "0 -> 0 : b", "0 -> 1 : a", "0 -> 0 : c push Z", "0 -> 0 : r pop Z", f"{size} -> 0 : done"]
    moves += [f"{state} -> {state + 1} : {letter}" for state in range(1, size) for letter in "ab"]
    return "vpts\ninitial: 0\n" + "\n".join(moves) + "\n"


class Info(ProgramTest):
    def test_it_gives_the_same_facts_as_text_and_as_json(self):
        self.assertEqual(self.answer("info", MODELS / "drinks.vpa"),
                         {"kind": "iovpts", "states": 2, "transitions": 6, "silent_moves": 1, "letters": 3,
                          "stack_symbols": 1, "reachable_states": 2, "deterministic": False, "non_blocking": False,
                          "warnings": []})
        self.assertEqual(self.vconf("info", MODELS / "drinks.vpa").stdout,
                         "kind: iovpts\nstates: 2\ntransitions: 6\nsilent_moves: 1\nletters: 3\nstack_symbols: 1\n"
                         "reachable_states: 2\ndeterministic: false\nnon_blocking: false\n")

    def test_pops_that_cannot_fire_neither_reach_a_state_nor_make_a_choice(self):
        facts = self.answer("info", CORNERS / "dead_pops.vpa")
        self.assertEqual((facts["reachable_states"], facts["deterministic"]), (3, True))
        self.assertGreater(facts["states"], 3)


class Build(ProgramTest):
    def build(self, *args, output="out.vpa"):
        self.vconf("build", *args, "-o", output)
        return output

    def assert_words(self, model, accepted, rejected):
        for status, words in enumerate([accepted, rejected]):
            for word in words:
                self.vconf("accepts", model, "--", *word.split(), status=status)

    def test_the_operations_that_keep_the_language_do(self):
        for operation in UNARY[:6]:
            for model in [MODELS / "drinks.vpa", MODELS / "anbnb.vpa", CORNERS / "silent_cycle.vpa"]:
                self.vconf("equal", self.build(operation, model), model)

    def test_the_operations_that_keep_states_keep_their_names_and_the_kind(self):
        for operation in ["remove-epsilon", "contract", "trim", "reduce"]:
            text = self.vconf("build", operation, MODELS / "drinks.vpa", "-o", "-").stdout
            self.assertTrue(text.startswith("iovpts\n"), text)
            self.assertIn("s0 -> s0 : b push Z", text)

    def test_the_boolean_operations(self):
        spec, impl = MODELS / "spec.vpa", MODELS / "impl.vpa"
        self.vconf("equal", self.build("product", spec, impl), spec)
        self.vconf("equal", self.build("union", spec, impl), impl)
        self.vconf("equal", self.build("complement", spec), MODELS / "not_spec.vpa")
        self.assert_words(self.build("difference", impl, spec), ["a x x", "a a b b x"], ["", "a x", "x"])

    def test_a_later_word_returns_from_an_earlier_pending_call(self):
        self.assert_words(self.build("concat", MODELS / "ax.vpa", MODELS / "anbnb.vpa"), ["a a x b", "a x b"], ["a x"])
        self.assert_words(self.build("star", MODELS / "anbnx.vpa"), ["", "a b x a a b b x"], ["a b x a a b x"])

    def test_reversing_twice_gives_the_language_back(self):
        once = self.build("reverse", MODELS / "ax.vpa", output="once.vpa")
        self.assert_words(once, ["x a", "x a a a"], ["a x", "x"])
        self.vconf("equal", self.build("reverse", once), MODELS / "ax.vpa")

    def test_reduce_merges_twins_and_reports_the_size(self):
        twins = self.write("twins.vpa", "vpa\ninitial: s\nfinal: f\ns -> p : a push P\ns -> q : b push Q\n"
                                        "p -> f : r pop P\nq -> f : r pop Q\ns -> dead : i\n")
        self.assertEqual(self.answer("build", "reduce", twins, "-o", "out.vpa"),
                         {"states": 3, "transitions": 3, "output": "out.vpa", "warnings": []})
        self.vconf("equal", "out.vpa", twins)

    def test_every_operation_writes_a_readable_model_from_one_with_nothing_in_it(self):
        nothing = self.write("nothing.vpa", "vpa\ninitial:\nfinal:\n")
        for operation in UNARY + BINARY:
            result = self.build(operation, *[nothing] * (2 if operation in BINARY else 1))
            self.vconf("empty", result, status=1 if operation in ["complement", "star"] else 0)

    def test_bad_usage_says_what_is_wanted_and_leaves_the_output_alone(self):
        output = self.write("out.vpa", "precious")
        spec = MODELS / "spec.vpa"
        for args, message in [(["union", spec], "takes two models"), (["star", spec, spec], "takes one model"),
                              (["minimise", spec], "reduce"), (["trim", "missing.vpa"], "missing.vpa"),
                              (["product", spec, CORNERS / "a_is_internal.vpa"], "a_is_internal.vpa")]:
            self.assertIn(message, self.vconf("build", *args, "-o", output, status=2).stderr)
        self.assertEqual(output.read_text(), "precious")

    def test_a_determinization_that_explodes_stops_at_either_limit(self):
        model = self.write("guessing.vpa", guessing(60))
        for limit, name in [(["--timeout", "0.3"], "time"), (["--max-memory", "30M"], "memory")]:
            for operation in ["determinize", "complement"]:
                answer = self.answer("build", operation, model, "-o", "out.vpa", *limit, status=3)
                self.assertEqual(answer["limit"], name)
        self.assertFalse((self.folder / "out.vpa").exists())


def nested(size):
    """A system with `size` states that each push a symbol of their own."""
    moves = [f"{n} -> {n + 1} : c push {n}\n{n + 1} -> {n} : r pop {n}\n" for n in range(size)]
    return "vpts\ninitial: 0\n" + "".join(moves)


class Compact(ProgramTest):
    def test_it_has_the_words_of_the_result_that_is_written_out(self):
        spec, impl = MODELS / "spec.vpa", MODELS / "impl.vpa"
        languages = ["--desirable", MODELS / "anbnx.vpa", "--forbidden-pattern", "a a .*"]
        for args in [["suite", "--spec", spec], ["suite", "--spec", spec, *languages], ["build", "complete", impl],
                     ["build", "complement", MODELS / "drinks.vpa"], ["build", "union", spec, MODELS / "anbnb.vpa"]]:
            self.vconf(*args, "-o", "whole.vpa")
            answer = self.answer(*args, "--compact", "-o", "small.vpa")
            text = (self.folder / "small.vpa").read_text()
            self.assertEqual((text.count(" : else\n"), text.count(" -> ")), (answer["states"], answer["transitions"]))
            self.assertNotIn("version", (self.folder / "whole.vpa").read_text())
            self.vconf("equal", "--strict", "small.vpa", "small.vpa")
            self.vconf("equal", "small.vpa", "whole.vpa")

    def test_it_builds_on_files_that_have_else(self):
        other = self.write("other.vpa", "vpa\ninitial: p\nfinal: q\np -> q : y\np -> p : a push Z\n")
        head = "version: 2\nvpa\ncalls: a\nreturns: b\ninternals: i\ninitial: p\ns -> s : else\np -> s : else\n"
        for rest in ["final: p\np -> p : a push Z", "final: s\np -> p : a push Z\np -> p : b pop Z",
                     "final: s q\np -> q : i", "final: s\np -> p : i\np -> s : i", "final: s\np -> p : a push Z / i",
                     "final: s\np -> p : i\ns -> p : i"]:
            model = self.write("model.vpa", head + rest)
            for args in [["build", "complete", model], ["build", "complement", model], ["build", "union", model, other],
                         ["build", "union", MODELS / "spec.vpa", model], ["suite", "--spec", model]]:
                self.vconf(*args, "-o", "whole.vpa")
                self.vconf(*args, "--compact", "-o", "small.vpa")
                self.vconf("equal", "small.vpa", "whole.vpa")

    def test_it_fits_where_the_missing_moves_do_not_and_the_limit_names_it(self):
        spec = self.write("spec.vpa", nested(3000))
        for args in [["suite", "--spec", spec, "--desirable-pattern", "N*; N = c N* r"], ["build", "complete", spec],
                     ["build", "complement", spec], ["build", "union", spec, spec], ["suite", "--spec", spec]]:
            args += ["--max-memory", "40M", "-o", "out.vpa"]
            self.assertIn("--compact", self.vconf(*args, status=3).stderr)
            self.vconf(*args, "--compact")
            self.assertLess((self.folder / "out.vpa").stat().st_size, 6 * spec.stat().st_size)
        for args in [["complement", "out.vpa"], ["complete", "out.vpa"], ["union", "out.vpa", "out.vpa"]]:
            self.vconf("build", *args, "--compact", "--max-memory", "40M", "-o", "again.vpa")
        impl = self.write("impl.vpa", nested(3000) + "3 -> 0 : r pop 1\n2 -> 3 : c push 1\n")
        self.assertEqual(self.answer("passes", "--impl", impl, "--suite", "out.vpa", status=1)["witness_length"],
                         self.answer("check", "--impl", impl, "--spec", spec, status=1)["witness_length"])

    def test_it_is_refused_where_it_means_nothing(self):
        spec = MODELS / "spec.vpa"
        for args, message in [(["build", "trim", spec, "-o", "out.vpa"], "is for complete, complement and union"),
                              (["build", "complete", spec, "-o", "out.ats"], ".ats has no 'else'"),
                              (["suite", "--spec", spec, "-o", "out.nwa"], ".nwa has no 'else'")]:
            self.assertIn(message, self.vconf(*args, "--compact", status=2).stderr)


if __name__ == "__main__":
    unittest.main()
