"""Warnings in the answer, --strict, checks that could not have failed, and reports that must not outlive a failed run."""
import unittest

from support import MODELS, ProgramTest

BRACKETS = "vpts\ninitial: p\np -> p : a push Z\np -> p : b pop Z\n"
OLD_REPORT = "<!DOCTYPE html>conforms"


class Warnings(ProgramTest):
    def test_every_json_answer_lists_its_warnings_even_when_quiet(self):
        self.write("m.vpa", BRACKETS.replace("push Z", "push Z;"))
        for command in (["info", "m.vpa"], ["equal", "m.vpa", "m.vpa"], ["convert", "m.vpa", "-o", "out.vpa"],
                        ["monitor", "--spec", "m.vpa"], ["draw", "m.vpa", "-o", "out.dot"]):
            first = self.answer(*command, "--quiet", input="a\n")["warnings"][0]
            self.assertEqual((first["file"], first["line"], first["column"]), ("m.vpa", 3, 17))
            self.assertIn("write 'Z'", first["cause"])
        self.assertEqual(self.answer("info", "out.vpa")["warnings"][0]["cause"][:20], "1 pop can never fire")
        self.assertEqual(self.answer("info", MODELS / "drinks.vpa")["warnings"], [])

    def test_strict_refuses_a_warning_about_a_file_but_not_a_lone_letter(self):
        self.write("spec.vpa", BRACKETS + "p -> p : c\n")
        check = ["check", "--strict", "--spec", "spec.vpa", "--impl", "-"]
        self.assertIn("no other model", self.vconf(*check, input=BRACKETS).stderr)
        for line, cause in [("p-->p : a push Z", "arrow"), ("q -> p : a push Z", "unreachable"),
                            ("p -> p : b pop Y", "never fire")]:
            for quiet in ([], ["--quiet"]):
                done = self.vconf(*check, *quiet, input=BRACKETS + line, status=2)
                self.assertEqual((done.stdout, done.stderr.count(cause)), ("", 1))

    def test_silent_labels_settle_what_i_means(self):
        self.write("impl.aut", 'des (0, 3, 4)\n(0, "i", 1)\n(1, tau, 2)\n(2, "a", 3)\n')
        self.write("spec.aut", 'des (0, 1, 2)\n(0, "a", 1)\n')
        files = ["impl.aut", "spec.aut"]
        self.assertIn("--silent-labels", self.vconf("subset", *files).stderr)
        self.assertEqual(self.answer("subset", "--silent-labels", "tau", *files, status=1)["witness"], ["i"])
        self.assertEqual(self.answer("subset", "--silent-labels", "i", "--silent-labels", "tau", *files)["warnings"], [])

    def test_every_check_says_when_the_implementation_has_next_to_no_word(self):
        self.write("spec.vpa", "iovpts\ninputs: a\noutputs:\ninitial: p\np -> p : a\n")
        self.write("suite.vpa", "vpa\ninitial: p\nfinal: q\ninternals: a b\np -> q : b\n")
        checks = [["check", "--spec", "spec.vpa", "--impl"], ["ioco", "--spec", "spec.vpa", "--impl"],
                  ["passes", "--suite", "suite.vpa", "--impl"], ["equal", "impl.vpa"]]
        for lines, reason in [("initial: p\np -> q : tau", "no word but the empty one"), ("initial:", " no "),
                              ("initial: p\np -> q : tau\nq -> r : a", None)]:
            self.write("impl.vpa", "iovpts\ninputs: a\noutputs:\n" + lines)
            for command in [[*check, "impl.vpa"] for check in checks] + [["subset", "impl.vpa", "spec.vpa"]]:
                if reason:
                    self.assertIn(reason, self.answer(*command)["vacuous"])
                    self.assertIn("but only because", self.vconf(*command).stdout)
                else:
                    self.assertNotIn("vacuous", self.answer(*command))


class Reports(ProgramTest):
    def test_no_report_outlives_a_failed_run(self):
        spec = self.write("spec.vpa", BRACKETS)
        for rest in (["--impl", "missing.vpa"], ["--impl", spec, "--timeout", "soon"], ["--impl", spec, "--what"], []):
            report = self.write("out.html", OLD_REPORT)
            self.vconf("check", "--spec", spec, *rest, "--report", report, status=2)
            self.assertFalse(report.exists(), rest)

    def test_a_report_goes_if_the_answer_cannot_be_given(self):
        spec = self.write("spec.vpa", BRACKETS)
        report = self.write("out.html", "anything")
        with open("/dev/full", "w") as full:
            self.vconf("check", "--spec", spec, "--impl", spec, "--report", report, stdout=full, status=2)
        self.assertFalse(report.exists())

    def test_a_link_to_a_report_stays(self):
        spec = self.write("spec.vpa", BRACKETS)
        report = self.write("real.html", OLD_REPORT)
        (self.folder / "link.html").symlink_to(report)
        self.vconf("check", "--spec", spec, "--impl", "missing.vpa", "--report", "link.html", status=2)
        self.assertFalse(report.exists())
        self.vconf("check", "--spec", spec, "--impl", spec, "--report", "link.html")
        self.assertIn("conforms", report.read_text())

    def test_a_model_that_is_named_as_the_report_is_not_lost(self):
        spec = self.write("spec.vpa", BRACKETS)
        other = MODELS / "spec.vpa"
        for rest in ([], ["--spec", spec, "--impl", other], [f"--spec={spec}:1", "--impl", other]):
            self.vconf("check", "--report", "spec.vpa", *rest, status=2)
            self.assertEqual(spec.read_text(), BRACKETS)


if __name__ == "__main__":
    unittest.main()
