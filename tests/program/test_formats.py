"""Every command takes every format, and convert keeps the language or refuses."""
import unittest

from support import DATA, MODELS, ProgramTest


def ats(name, calls="", internals=""):
    """An automaton with one state that loops on these letters."""
    def loops(letters):
        return " ".join(f"(p {letter} p)" for letter in letters.split())
    return (f"NestedWordAutomaton {name} = (callAlphabet = {{{calls}}}, internalAlphabet = {{{internals}}},"
            " returnAlphabet = {}, states = {p}, initialStates = {p}, finalStates = {p},"
            f" callTransitions = {{{loops(calls)}}}, internalTransitions = {{{loops(internals)}}},"
            " returnTransitions = {});\n")


class Convert(ProgramTest):
    def test_each_written_format_keeps_the_language(self):
        cases = [(MODELS / "drinks.vpa", "vpa ats nwa"), (MODELS / "anbnx.vpa", "vpa nwa"),
                 (DATA / "formats/drinks.txt", "vpa"), (DATA / "formats/kiosk_spec.aut", "vpa ats nwa aut")]
        for source, formats in cases:
            for extension in formats.split():
                with self.subTest(source=source.name, to=extension):
                    self.assertEqual(self.answer("convert", source, "-o", f"out.{extension}")["format"], extension)
                    self.vconf("equal", source, f"out.{extension}")

    def test_a_refusal_gives_the_reason_and_leaves_the_old_file(self):
        for name, reason in [("out.ats", "empty stack"), ("out.aut", "no stack"), ("out.dot", "Mealy"),
                             ("out.mata", "only read")]:
            old = self.write(name, "old")
            self.assertIn(reason, self.vconf("convert", MODELS / "anbnx.vpa", "-o", name, status=2).stderr)
            self.assertEqual(old.read_text(), "old")

    def test_it_works_in_a_pipe(self):
        nwa = self.vconf("convert", "-", "-o", "-", "--to", "nwa", input=(MODELS / "anbn.vpa").read_text()).stdout
        self.assertIn("Delta_r:", nwa)
        self.vconf("equal", "-", MODELS / "anbn.vpa", input=nwa)

    def test_it_says_when_directions_are_lost(self):
        self.assertIn("inputs from outputs", self.vconf("convert", MODELS / "drinks.vpa", "-o", "out.nwa").stderr)
        self.assertEqual(self.vconf("convert", MODELS / "drinks.vpa", "-o", "out.vpa").stderr, "")


class Reading(ProgramTest):
    def test_the_format_flag_overrides_the_extension(self):
        self.write("m.vpa", "Q0: p\nQf: p\n")
        self.assertIn("m.vpa:1:1: expected 'vpa'", self.vconf("accepts", "m.vpa", status=2).stderr)
        self.vconf("accepts", "--format", "nwa", "m.vpa")

    def test_a_name_after_a_colon_picks_an_automaton(self):
        self.write("s.ats", ats("one", internals="a") + ats("two", internals="b"))
        self.vconf("accepts", "s.ats:two", "b")
        self.vconf("accepts", "s.ats:one", "b", status=1)
        self.assertIn("one two", self.vconf("accepts", "s.ats", status=2).stderr)

    def test_a_file_with_a_colon_in_its_name_is_read_as_itself(self):
        self.write("s.ats", ats("one", internals="a"))
        self.write("s.ats:one", "vpts\ninitial: p\np -> p : b\n")
        self.vconf("accepts", "s.ats:one", "b")

    def test_letters_match_by_name_and_role_across_files(self):
        self.write("s.ats", ats("both", "a", "a") + ats("call", calls="a") + ats("internal", internals="a"))
        self.write("call.vpa", "vpts\ninitial: p\np -> p : a push X\n")
        self.vconf("subset", "s.ats:call", "s.ats:both")
        self.vconf("subset", "call.vpa", "s.ats:both")
        self.vconf("equal", "call.vpa", "s.ats:call")
        self.assertEqual(self.answer("subset", "s.ats:call", "s.ats:internal", status=1)["witness"], ["a<"])
        self.vconf("subset", "call.vpa", "s.ats:internal", status=2)

    def test_a_file_saved_on_windows_is_the_same_model(self):
        text = (MODELS / "drinks.vpa").read_text().replace("->", "→").replace("\n", "\r\n")
        self.write("drinks.txt", text.encode("utf-16"))
        self.vconf("equal", "drinks.txt", MODELS / "drinks.vpa")

    def test_a_bad_file_gets_its_place_and_a_caret_and_no_control_character(self):
        self.write("bad.vpa", "vpa\nintial: \x1b[2J\n")
        done = self.vconf("empty", "bad.vpa", status=2)
        self.assertIn("bad.vpa:2:1: unknown keyword 'intial'; did you mean 'initial'?\n  intial: \\x1B[2J\n  ^", done.stderr)
        self.assertEqual(done.stdout, "")

    def test_a_file_over_the_size_limit_is_refused_unread(self):
        with self.write("huge.vpa", "vpa\n" + "#\n" * 50_000).open("ab") as file:
            file.truncate(2**31 + 1)
        self.assertIn("limit of 2 GiB", self.vconf("empty", "huge.vpa", status=2).stderr)

    def test_slips_draw_warnings_that_do_not_change_the_answer(self):
        self.write("a.vpa", "vpts\ninitial: p\np -> p : coffee\nlost -> p : coffee\np -> p : r pop X\n")
        self.write("b.vpa", "vpts\np -> p : cofee\nreturns: r\ninternals: cofee\n")
        warnings = self.vconf("subset", "b.vpa", "a.vpa").stderr
        for expected in ["b.vpa: warning: there is no initial state", "a.vpa: warning: 1 state is unreachable: 'lost'",
                         "1 pop can never fire: 'p -> p : r pop X'", "no other model: 'cofee' (did you mean 'coffee'?)"]:
            self.assertIn(expected, warnings)
        self.assertEqual(self.vconf("subset", "--quiet", "b.vpa", "a.vpa").stderr, "")


if __name__ == "__main__":
    unittest.main()
