"""vconf run, from outside, against small shell scripts.

No test depends on a program being quick: where one must speak, the specification requires it, so the runner waits.
"""
import os
import shlex
import signal
import subprocess
import sys
import time
import unittest
from xml.etree import ElementTree

from support import MODELS, VCONF, ProgramTest

SPEC = """iovpts
inputs: open close
outputs: ok error
initial: idle
idle -> good : open push Z
idle -> good : close pop Z
idle -> bad : close pop bottom
good -> idle : ok
bad -> idle : error
"""

# It refuses to open more than $1 levels.
COUNTER = """depth=0
while read -r input; do
  if [ "$input" = open ] && [ $depth -lt "$1" ]; then depth=$((depth + 1)); echo ok
  elif [ "$input" = close ] && [ $depth -gt 0 ]; then depth=$((depth - 1)); echo ok
  else echo error; fi
done
"""

# It leaves a child in its group, notes both, and never answers.
PARENT = "sleep 1000 & echo $$ $! > new; mv new pids; wait"


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


class RunTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("spec.vpa", SPEC)
        self.write("the counter.sh", COUNTER)
        self.write("one.tests", "testsuite\ntest one: open ok\n")

    def report(self, *args, status=0):
        return self.answer("run", "--spec", "spec.vpa", "--response-timeout", 60, *args, status=status)

    def walks(self, limit, *args, status=0):
        return self.report("--silence", 0.005, "--walks", 4, *args, "--", "sh", "the counter.sh", limit, status=status)

    def one_test(self, script, status=1, timeout=60):
        return self.answer("run", "--spec", "spec.vpa", "--suite", "one.tests", "--max-shrink-runs", 0,
                           "--response-timeout", timeout, "--", "sh", "-c", script, status=status)["tests"][0]

    def assert_none_left(self):
        pids = [int(pid) for pid in (self.folder / "pids").read_text().split()]
        self.assertEqual([pid for pid in pids if is_running(pid)], [])

    def test_a_right_program_passes_and_covers_the_model(self):
        report = self.walks(1000, "--seed", 1)
        self.assertEqual((report["holds"], report["passed"], report["seed"]), (True, 4, 1))
        self.assertEqual((report["coverage"]["transitions_taken"], report["coverage"]["missed"]), (5, []))
        self.assertFalse((self.folder / "vconf-failure.tests").exists())

    def test_a_drawn_seed_is_reported_and_repeats_the_run(self):
        first = self.walks(1000)
        self.assertEqual(self.walks(1000, "--seed", first["seed"]), first)

    def test_a_failure_is_shrunk_and_saved_and_its_command_replays_it(self):
        report = self.walks(2, "--seed", 1, status=1)
        self.assertEqual(report["witness"], "open ok open ok open error".split())
        self.assertEqual(report["tests"][-1]["allowed"], ["ok"])
        replay = shlex.split(report["replay"])[1:]
        self.assertIn("open ok open ok open error", self.vconf(*replay, status=1).stdout)
        self.vconf(*replay[:-1], 1000)

    def test_another_legal_choice_is_inconclusive_and_no_pass(self):
        self.write("coffee.tests", "testsuite\ntest coffee: b c\n")
        report = self.answer("run", "--spec", MODELS / "drinks.vpa", "--suite", "coffee.tests", "--response-timeout", 60,
                             "--", "sh", "-c", "while read -r x; do echo t; done", status=3)
        self.assertEqual((report["holds"], report["verdict"], report["inconclusive"]), (None, "inconclusive", 1))

    def test_each_misbehaviour_has_its_own_failure_and_keeps_standard_error(self):
        cases = [("read x; kill -KILL $$", "crash", "signal 9"),
                 ("read x; exit 7", "crash", "status 7"),
                 ("read x; exit 0", "exit", "status 0"),
                 ("read x; echo what; sleep 1000", "unknown_output", "'what'"),
                 ("read x; echo OK; sleep 1000", "unknown_output", "did you mean 'ok'?"),
                 ("cat", "unknown_output", "an input, not an output"),
                 ("yes ok", "wrong_output", "'ok'"),
                 ("yes | tr -d '\\n'", "flood", "without ending a line"),
                 ("yes ''", "flood", "blank lines"),
                 ("exec sleep 1000 >&-", "closed_pipe", "standard output"),
                 ("exec sleep 1000 <&-", "closed_pipe", "standard input")]
        for script, failure, reason in cases:
            with self.subTest(script):
                test = self.one_test("echo last words >&2; " + script)
                self.assertEqual((test["failure"], test["stderr"]), (failure, "last words\n"))
                self.assertIn(reason, test["reason"])

    def test_a_program_that_never_answers_hangs(self):
        for script in ["sleep 1000", "read x; sleep 1000", "read x; printf ok; sleep 1000", "yes noise >&2"]:
            with self.subTest(script):
                test = self.one_test(script, timeout=0.2)
                self.assertEqual(test["failure"], "hang")
                self.assertLessEqual(len(test["stderr"]), 4096)

    def test_a_slow_answer_is_not_silence(self):
        self.one_test("sleep 0.2; read x; sleep 0.2; echo ok; cat", status=0)

    def test_spaces_blank_lines_and_line_endings_round_an_output_do_not_count(self):
        self.one_test(r"read x; printf '\357\273\277\r\n ok \r\n'; cat", status=0)

    def test_a_program_may_exit_where_the_specification_ends(self):
        self.write("spec.vpa", "iovpts\ninputs: open\noutputs: ok\ninitial: p\np -> q : open\nq -> r : ok\n")
        self.one_test("read x; printf ok", status=0)

    def test_arguments_reach_the_program_as_they_are(self):
        words = ["$HOME; *", "[a,b]", "", "--json", "--", "it's"]
        self.report("--suite", "one.tests", "--", "sh", "-c", 'printf "%s\\n" "$@" > words; read x; echo ok; cat', "sh", *words)
        self.assertEqual((self.folder / "words").read_text().splitlines(), words)

    def test_shards_run_each_test_once(self):
        names = [test["name"] for shard in ["1/3", "2/3", "3/3"] for test in self.walks(1000, "--shard", shard)["tests"]]
        self.assertEqual(sorted(names), ["walk-1", "walk-2", "walk-3", "walk-4"])

    def test_junit_has_every_result_and_keeps_names_as_text(self):
        self.write("two.tests", 'testsuite\ntest "<&\\"": open ok\ntest fine: close error\ntest stale: close ok\n')
        script = r"printf '\033]]>\377\n' >&2; while read -r x; do echo error; done"
        self.report("--suite", "two.tests", "--keep-going", "--junit", "out.xml", "--", "sh", "-c", script, status=1)
        suite = ElementTree.parse(self.folder / "out.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ["tests", "failures", "skipped"]], ["3", "1", "1"])
        self.assertEqual([(case.get("name"), [part.tag for part in case]) for case in suite.iter("testcase")],
                         [('<&"', ["failure", "system-err"]), ("fine", []), ("stale", ["skipped"])])

    def test_a_failure_is_still_reported_if_it_cannot_be_saved(self):
        self.assertNotIn("replay", self.walks(0, "--save", "no/such/folder", status=1))

    def test_bad_usage_is_refused(self):
        self.write("typo.tests", "testsuite\ntest one: opne ok\n")
        self.write("none.tests", "testsuite\n")
        for args, message in [(["--shard", "0/2", "--", "cat"], "I/N"),
                              (["--suite", "typo.tests", "--", "cat"], "did you mean 'open'?"),
                              (["--suite", "none.tests", "--", "cat"], "no tests"),
                              (["--save", "spec.vpa", "--", "cat"], "cannot also be written"),
                              (["--", "./missing"], "cannot start './missing'"),
                              (["--jobs", "0", "--", "cat"], "from 1 to"),
                              ([], "COMMAND")]:
            with self.subTest(args):
                self.assertIn(message, self.vconf("run", "--spec", "spec.vpa", *args, status=2).stderr)

    @unittest.skipUnless(sys.platform == "linux", "only Linux lets a process adopt its orphans")
    def test_nothing_is_left_after_a_pass_not_even_a_daemon(self):
        self.one_test("sleep 1000 & a=$!; setsid sleep 1000 & echo $$ $a $! > pids; read x; echo ok; wait", status=0)
        self.assert_none_left()

    def start_parent(self, *args):
        return self.start(PARENT, (self.folder / "pids").exists, *args)

    def start(self, script, is_ready, *args):
        runner = subprocess.Popen([VCONF, "run", "--spec", "spec.vpa", "--response-timeout", "1000", *args, "--",
                                   "sh", "-c", script], cwd=self.folder, stdout=subprocess.DEVNULL,
                                  stderr=subprocess.DEVNULL, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(runner.wait)
        self.addCleanup(runner.terminate)
        while not is_ready() and runner.poll() is None:
            time.sleep(0.01)
        return runner

    def test_nothing_is_left_after_a_signal(self):
        for number in [signal.SIGINT, signal.SIGTERM]:
            with self.subTest(number):
                runner = self.start_parent()
                runner.send_signal(number)
                self.assertEqual(runner.wait(timeout=60), 3)
                self.assert_none_left()
                (self.folder / "pids").unlink()

    def test_jobs_give_the_report_that_one_job_gives(self):
        for limit, status in [(1000, 0), (2, 1)]:
            reports = [self.walks(limit, "--seed", 1, "--keep-going", "--depth", 3, "--jobs", jobs, status=status)
                       for jobs in [1, 3]]
            self.assertEqual(reports[0], reports[1])

    def test_nothing_is_left_of_any_job_after_a_signal_or_a_timeout(self):
        script = "sleep 1000 & echo $$ $! >> pids; wait"
        for more in [[], ["--timeout", "1"]]:
            pids = self.write("pids", "")
            runner = self.start(script, lambda: len(pids.read_text().split()) == 6, "--jobs", "3", *more)
            if not more:
                runner.send_signal(signal.SIGINT)
            self.assertEqual(runner.wait(timeout=60), 3)
            self.assert_none_left()

    def test_a_terminal_shows_progress_while_the_program_keeps_the_run_waiting(self):
        ours, theirs = os.openpty()
        self.addCleanup(os.close, ours)
        runner = subprocess.Popen([VCONF, "run", "--spec", "spec.vpa", "--response-timeout", "60", "--", "sleep", "1000"],
                                  cwd=self.folder, stdout=subprocess.DEVNULL, stderr=theirs)
        os.close(theirs)
        self.addCleanup(runner.wait)
        self.addCleanup(runner.terminate)
        shown = b""
        while shown.count(b" s: 0 of 20 tests, 0 failed") < 2:
            shown += os.read(ours, 4096)
        self.assertIsNone(runner.poll())

    def test_nothing_is_left_after_a_timeout(self):
        self.assertEqual(self.start_parent("--timeout", "1", "--junit", "out.xml").wait(timeout=60), 3)
        self.assertIn("time limit", ElementTree.parse(self.folder / "out.xml").find(".//error").get("message"))
        if not (self.folder / "pids").exists():
            self.skipTest("the time ran out before the child had started")
        self.assert_none_left()


if __name__ == "__main__":
    unittest.main()
