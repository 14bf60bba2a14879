"""vconf monitor, from outside."""
import subprocess
import unittest

from support import DATA, MODELS, VCONF, ProgramTest

DRINKS = ("--spec", MODELS / "drinks.vpa")


class MonitorTest(ProgramTest):
    def fault(self, log, *args):
        return self.answer("monitor", *(args or DRINKS), self.write("events.log", log), status=1)

    def test_a_clean_log_holds(self):
        self.assertEqual(self.answer("monitor", *DRINKS, DATA / "logs/paid.log"),
                         {"holds": True, "length": 6, "warnings": []})

    def test_an_empty_log_holds_with_a_warning(self):
        self.assertIn("the log has no letters", self.vconf("monitor", *DRINKS).stderr)

    def test_the_witness_is_the_log_up_to_the_first_fault(self):
        self.assertEqual(
            self.answer("monitor", *DRINKS, DATA / "logs/unpaid.log", status=1),
            {"holds": False, "witness": list("bbctc"), "witness_length": 5, "violation": "desirable", "line": 5,
             "letter": "c", "shared_length": 4, "allowed": ["b"], "warnings": []})

    def test_the_line_counts_blank_lines_and_comments(self):
        text = self.vconf("monitor", *DRINKS, input='# day one\nb  # paid\n\n"c"\n  t\n', status=1).stdout
        self.assertIn("<stdin>:5:3: the specification does not allow 't'; allowed instead: b", text)

    def test_a_log_reads_the_same_however_it_was_saved(self):
        log = "b\nc\nt\n"
        for saved in [log.encode("utf-16"), log.encode("utf-8-sig"), log.replace("\n", "\r\n"), log.replace("\n", "\r"),
                      log.strip(), log.replace("\n", "\u00a0\t\n")]:
            with self.subTest(saved=saved):
                fault = self.fault(saved)
                self.assertEqual((fault["witness"], fault["line"]), (list("bct"), 3))

    def test_a_letter_that_looks_like_a_comment_is_a_letter(self):
        spec = self.write("odd.vpa", 'vpts\ninitial: p\np -> q : "#1"\nq -> r : "a b"\n')
        self.assertEqual(self.fault("#1\na b\n#2\n#1\n", "--spec", spec)["witness"], ["#1", "a b", "#1"])

    def test_an_unknown_letter_gets_a_hint_and_never_reaches_the_terminal_raw(self):
        self.assertIn("did you mean 'b'?", self.vconf("monitor", *DRINKS, input="B\n", status=1).stdout)
        self.assertIn("one letter a line", self.vconf("monitor", *DRINKS, input="b c\n", status=1).stdout)
        self.assertNotIn("\x1b", self.vconf("monitor", *DRINKS, input="\x1b[2J\n", status=1).stdout)

    def test_a_long_witness_is_cut_but_its_length_is_whole(self):
        fault = self.fault("b\nc\n" * 10_000 + "t\n")
        self.assertEqual((len(fault["witness"]), fault["witness_length"], fault["line"]), (10_000, 20_001, 20_001))

    def test_a_forbidden_word_of_the_specification_is_a_fault(self):
        fault = self.fault("b\nb\nt\nt\nb\n", *DRINKS, "--forbidden-pattern", ".* t t")
        self.assertEqual((fault["violation"], fault["line"], fault["allowed"]), ("forbidden", 4, ["b", "c"]))

    def test_only_desirable_words_must_be_in_the_specification(self):
        options = (*DRINKS, "--desirable-pattern", ".* t")
        self.vconf("monitor", *options, input="c\nc\n")
        fault = self.fault("c\nc\nt\n", *options)
        self.assertEqual((fault["line"], fault["shared_length"]), (3, 0))
        self.assertIn("<stdin>:1:1: warning: nothing from here on", self.vconf("monitor", *options, input="x\nt\n").stderr)

    def test_a_specification_with_no_initial_state_fails_on_the_empty_word(self):
        self.assertEqual(self.fault("", "--spec", DATA / "corners/no_initial.vpa")["witness"], [])

    def test_bad_input_is_an_error_with_its_place(self):
        self.assertIn("<stdin>:2:1: this quote", self.vconf("monitor", *DRINKS, input='b\n"c\n', status=2).stderr)
        self.assertIn("missing.log", self.vconf("monitor", *DRINKS, "missing.log", status=2).stderr)
        self.assertIn("standard input", self.vconf("monitor", "--spec", "-", status=2).stderr)

    def status_while_the_stream_stays_open(self, log, *args):
        with subprocess.Popen([VCONF, "monitor", *DRINKS, *args], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                              stderr=subprocess.DEVNULL, bufsize=0) as monitor:
            monitor.stdin.write(log)
            return monitor.wait(timeout=60)

    def test_a_fault_is_reported_before_the_stream_ends(self):
        self.assertEqual(self.status_while_the_stream_stays_open(b"c\n"), 1)

    def test_a_timeout_on_an_idle_stream_is_unknown(self):
        self.assertEqual(self.status_while_the_stream_stays_open(b"b\n", "--timeout", "0.1"), 3)

    def test_a_wiring_reads_a_raw_log_and_keeps_its_line_numbers(self):
        self.write("raw.toml", r"""ignore = ['\S+ DEBUG .*', 'b']
                                   hear = [['.* coin #\d+', 'b'], ['.* poured (.).*', '\1']]""")
        log = b"# day one\n9:01 coin #1\n9:02 DEBUG caf\xe9\n\nb\n\x1b[1m9:03 poured coffee\x1b[0m \r\n9:04 poured tea\n"
        fault = self.fault(log, *DRINKS, "--wiring", "raw.toml")
        self.assertEqual((fault["witness"], fault["line"]), (["b", "c", "t"], 7))
        self.assertIn("--wiring", self.vconf("monitor", *DRINKS, "events.log", status=1).stdout)

    def test_a_finished_log_has_no_call_pending_and_owes_no_output(self):
        self.write("s.vpa", "iovpts\ninputs: open close poke\noutputs: ok\ninitial: p\np -> q : open push Z\n"
                            "p -> q : close pop Z\nq -> p : ok\np -> q : poke\np -> p : poke\n")
        finished = ("--spec", "s.vpa", "--finished")
        for log in ["", "open\nok\nclose\nok\n", "poke\n"]:
            self.vconf("monitor", *finished, input=log)
        for log, kind in [("open\nok\nclose\n", "owed_output"), ("open\nok\n", "pending_call")]:
            self.vconf("monitor", "--spec", "s.vpa", input=log)
            self.assertEqual(self.fault(log, *finished)["unfinished"], kind)
        text = self.vconf("monitor", *finished, input="open\nok\n\nopen\nok\nopen\nok\nclose\nok\n", status=1).stdout
        self.assertIn("<stdin>:9: the log ends with 2 calls pending; the last is 'open' on line 4", text)

    def test_a_finished_log_of_a_vpa_is_final_at_its_end_alone(self):
        self.write("s.vpa", "vpa\ninitial: p\nfinal: r\np -> q : a\nq -> r : b\n")
        finished = ("--spec", "s.vpa", "--finished")
        self.assertEqual(self.vconf("monitor", *finished, input="a\nb\n").stderr, "")
        self.assertEqual(self.fault("a\n", *finished)["unfinished"], "not_final")
        self.assertEqual(self.fault("a\na\nb\n", *finished)["line"], 2)


if __name__ == "__main__":
    unittest.main()
