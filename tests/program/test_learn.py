"""vconf learn, against small shell scripts. Their answers are framed, so no test depends on a program being quick."""
import fcntl
import json
import shlex
import shutil
import signal
import subprocess
import time
import unittest
import xml.etree.ElementTree as ElementTree

from support import DATA, SOURCE, VCONF, ProgramTest

SPEC = SOURCE / "examples/sqlite/savepoints.vpa"
INPUTS = "set 0\nset 1\nget\n\n# The stack.\nsavepoint\nrollback\n\"release\"\n"
KINDS = ["--call", "savepoint", "--return", "rollback", "--return", "release"]
# One bit under nested savepoints. Its argument is run before each answer, and it notes each line that it reads.
STORE = """v=0 stack=
while read -r verb n; do
  echo "$verb" >> heard
  y=ok
  case $verb in
    restart) v=0 stack= ;;
    set) v=$n ;;
    get) y="is $v" ;;
    savepoint) stack=$stack$v ;;
    *) [ -n "$stack" ] || y=error
       below=${stack%?}
       [ $verb$y = rollbackok ] && v=${stack#"$below"}
       stack=$below ;;
  esac
  eval "$1"
  echo "$y"
done
"""
FORGETS_DEEP_DOWN = "[ $verb = rollback ] && [ ${#stack} = 3 ] && v=0"


class LearnTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("inputs.txt", INPUTS)
        self.write("store.sh", STORE)
        self.write("w.toml", 'lines = 1\nrestart = ["restart"]\n')

    def arguments(self, *more, bug=":", spec=False):
        source = ["--spec", SPEC] if spec else ["--inputs", "inputs.txt", *KINDS]
        return [*source, "--seed", 1, "--wiring", "w.toml", "--response-timeout", 60, *more, "--", "sh", "store.sh", bug]

    def learn(self, *more, status=0, **options):
        return self.answer("learn", *self.arguments("-o", "m.vpa", *more, **options), status=status)

    def text(self, name):
        return (self.folder / name).read_text()

    def inputs_heard(self):
        return sum(word != "restart" for word in self.text("heard").split())


class Learning(LearnTest):
    def test_the_model_is_exact_and_small_and_says_how_hard_it_was_tested(self):
        answer = self.learn("--budget", 3000)
        self.vconf("equal", "--strict", "m.vpa", SPEC)
        self.assertEqual((answer["states"], answer["transitions"], answer["output"]), (8, 26, "m.vpa"))
        self.assertEqual(answer["inputs_sent"], self.inputs_heard())
        self.assertEqual(answer["starts"], 1 + self.text("heard").split().count("restart"))
        self.assertLessEqual(answer["inputs_sent"] + answer["starts"], 3000)
        comment = self.text("m.vpa").split("iovpts")[0]
        self.assertRegex(comment, rf"(?s)hypothesis.*survived {answer['tests_survived']} tests.*depth {answer['depth']}\.")
        self.assertNotIn("prove", comment)

    def test_a_seed_gives_the_same_bytes_and_the_model_may_go_to_standard_output(self):
        first, second = (self.vconf("learn", *self.arguments("--budget", 2000)) for _ in range(2))
        self.assertEqual((first.stdout, first.stderr), (second.stdout, second.stderr))
        self.assertIn("is a hypothesis. It survived", first.stderr)
        self.vconf("equal", "-", SPEC, input=first.stdout)

    def test_without_a_budget_more_patience_tests_more(self):
        less, more = (self.learn("--patience", patience)["test_inputs"] for patience in (5, 20))
        self.assertGreater(more, 2 * less)

    def test_a_model_gives_its_inputs_and_their_kinds_under_any_name(self):
        shutil.copy(SPEC, self.folder / "model")
        for source in (SPEC, "model", "-"):
            self.vconf("learn", "--inputs", source, "--budget", 2000, "--seed", 1, "--wiring", "w.toml", "-o", "m.vpa",
                       "--", "sh", "store.sh", input=SPEC.read_text())
            self.vconf("equal", "m.vpa", SPEC)

    def test_an_input_may_draw_no_output_or_several(self):
        script = "printf '> '; while read -r x; do [ $x = two ] && printf 'a\\nb c\\n'; printf '> '; done"
        self.vconf("learn", "--inputs", "-", "--budget", 100, "--wiring", self.write("p.toml", "prompt = '> '"),
                   "-o", "m.vpa", "--", "sh", "-c", script, input="none\ntwo\n")
        self.vconf("accepts", "m.vpa", "none", "two", "a", "b c", "none")
        self.vconf("accepts", "m.vpa", "two", "a", "none", status=1)

    def test_a_program_that_never_answers_draws_a_warning(self):
        answer = self.answer("learn", "--inputs", "-", "--budget", 12, "--silence", 0.001, "-o", "m.vpa", "--",
                             "sh", "-c", "cat > /dev/null", input="a\n")
        self.assertIn("gave no output", answer["warnings"][0]["cause"])


class EarlyEnds(LearnTest):
    def test_a_small_budget_is_kept_and_gives_no_model(self):
        answer = self.learn("--budget", 3, status=3)
        self.assertEqual((answer["holds"], answer["limit"], answer["states"]), (None, "budget", 0))
        self.assertLessEqual(self.inputs_heard(), 2)
        self.assertFalse((self.folder / "m.vpa").exists())

    def test_a_model_that_keeps_growing_names_the_likeliest_pair(self):
        arguments = ["--inputs", "-", "--max-states", 20, "--seed", 1, "--wiring", "w.toml", "-o", "m.vpa", "--",
                     "sh", "store.sh"]
        inputs = "get\nsavepoint\nrelease\n"
        answer = self.answer("learn", *arguments, input=inputs, status=3)
        self.assertEqual((answer["limit"], answer["likely_pair"]), ("states", {"call": "savepoint", "return": "release"}))
        self.assertIn("try --call savepoint --return release", self.vconf("learn", *arguments, input=inputs, status=3).stdout)
        self.assertIn("# Learning ended early: the model keeps growing", self.text("m.vpa"))

    def test_an_interrupt_keeps_the_last_whole_model_and_the_cache(self):
        arguments = self.arguments("--json", "-o", "m.vpa", "--budget", 10**9, "--cache", "c")
        self.write("heard", "")
        with subprocess.Popen([VCONF, "learn", *map(str, arguments)], cwd=self.folder, stdout=subprocess.PIPE) as process:
            while process.poll() is None and self.inputs_heard() < 3000:
                time.sleep(0.02)
            process.send_signal(signal.SIGINT)
            answer = json.loads(process.communicate(timeout=120)[0])
        self.assertEqual((process.returncode, answer["limit"]), (3, "interrupt"))
        self.assertIn("# Learning ended early", self.text("m.vpa"))
        self.vconf("equal", "m.vpa", SPEC)
        self.assertGreater(self.learn("--patience", 5, "--cache", "c")["cached"], 2900)

    def test_two_answers_to_one_word_are_both_shown(self):
        bug = '[ $verb = restart ] && starts=x$starts; [ $verb = get ] && [ ${#starts} -gt 20 ] && y=later'
        done = self.vconf("learn", *self.arguments("--json", "-o", "m.vpa", bug=bug), status=2)
        both = json.loads(done.stdout)["two_answers"]
        self.assertEqual((both["trace"][-1], both["first"][0][:2], both["second"]), ("get", "is", ["later"]))
        self.assertRegex(done.stderr, r'(?s)two answers.*first: "is \d"\n  then:  later\n  asked again')
        self.assertFalse((self.folder / "m.vpa").exists())

    def test_a_crash_is_reported_with_its_shortest_trace(self):
        bug = "[ ${#stack} = 2 ] && echo boom >&2 && exit 9"
        answer = self.learn(bug=bug, status=1)
        self.assertEqual(answer["witness"], ["savepoint", "ok", "savepoint"])
        self.assertEqual((answer["faults"][0]["failure"], answer["tests"][0]["stderr"].strip()), ("crash", "boom"))
        text = self.vconf("learn", *self.arguments("-o", "m.vpa", bug=bug), status=1).stdout
        self.assertRegex(text, r"^no model was learned: the system .*9.*\n  trace \(3 steps")
        self.assertNotIn("specification", text)


class Checking(LearnTest):
    def test_a_right_program_conforms_as_far_as_it_was_tested(self):
        self.assertIs(self.learn("--budget", 2000, "--junit", "r.xml", spec=True)["holds"], True)
        self.vconf("equal", "m.vpa", SPEC)
        suite = ElementTree.parse(self.folder / "r.xml").find("testsuite")
        self.assertEqual([suite.get(key) for key in ("tests", "failures", "errors")], ["1", "0", "0"])
        text = self.vconf("learn", *self.arguments("--budget", 2000, spec=True)).stdout
        self.assertRegex(text, r"(?s)^conforms as far as it was tested\n.*hypothesis")

    def test_a_fault_is_shrunk_saved_and_replayed(self):
        answer = self.learn("--junit", "r.xml", spec=True, bug=FORGETS_DEEP_DOWN, status=1)
        self.assertEqual((answer["holds"], answer["violation"], answer["allowed"]), (False, "desirable", ["is 1"]))
        self.assertEqual((answer["witness_length"], answer["shared_length"], answer["witness"][-1]), (14, 13, "is 0"))
        self.vconf("accepts", SPEC, *answer["witness"], status=1)
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").find(".//failure").get("type"), "wrong_output")
        replay = shlex.split(answer["replay"])[1:]
        self.vconf(*replay, status=1)
        self.vconf(*replay[:-1], ":")

    def test_a_forbidden_word_is_found_on_the_program(self):
        answer = self.learn("--forbidden-pattern", ".* savepoint <matched> release ok release error", spec=True, status=1)
        self.assertEqual((answer["violation"], answer["witness_length"]), ("forbidden", 6))
        self.vconf(*shlex.split(answer["replay"])[1:], status=1)

    def test_only_inputs_that_the_specification_allows_are_sent(self):
        spec = self.write("s.vpa", 'iovpts\ninputs: get savepoint\noutputs: "is 0"\ninitial: p\n'
                                   'p -> q : get\nq -> p : "is 0"')
        self.vconf("learn", "--spec", spec, "--budget", 200, "--wiring", "w.toml", "--", "sh", "store.sh")
        self.assertEqual(set(self.text("heard").split()) - {"restart"}, {"get"})

    def test_an_unfinished_check_is_no_pass_in_the_report(self):
        self.assertIsNone(self.learn("--budget", 10, "--junit", "r.xml", spec=True, status=3)["holds"])
        self.assertEqual(ElementTree.parse(self.folder / "r.xml").find(".//error").get("message"), "the budget was spent")

    def test_a_model_with_data_is_checked_over_its_finite_types(self):
        spec = self.write("s.vpa", "version: 2\niovpts\ntype N = 0..7\nvar v: N = 0\ninputs: set(N) get\n"
                                   "outputs: ok is(N)\ninitial: p\np -> p : set(n) / ok do v = n\np -> p : get / is(v)")
        answer = self.answer("learn", "--spec", spec, "--define", "N=0..2", "--wiring", "w.toml", "--", "sh", "store.sh",
                             '[ "$y" = "is 2" ] && y="is 0"', status=1)
        self.assertEqual(answer["witness"], ["set 2", "ok", "get", "is 0"])
        self.assertIn("--define N=0..2", answer["replay"])


class Cache(LearnTest):
    def test_a_later_run_goes_on_without_asking_again(self):
        whole = self.learn("--patience", 5)["inputs_sent"]
        first = self.learn("--budget", 150, "--cache", "c", status=3)
        second = self.learn("--patience", 5, "--cache", "c")
        self.assertEqual(second["cached"], first["inputs_sent"] + first["starts"])
        self.assertLess(second["inputs_sent"], whole)
        self.vconf("equal", "m.vpa", SPEC)
        self.assertLess(self.learn("--patience", 5, "--cache", "c")["inputs_sent"], whole / 2)

    def test_a_changed_program_does_not_pass_unremarked_on_old_answers(self):
        self.learn("--patience", 5, "--cache", "c", spec=True)
        arguments = self.arguments("--json", "--patience", 5, "--cache", "c", spec=True, bug="y=broken")
        done = subprocess.run([VCONF, "learn", *map(str, arguments)], cwd=self.folder, capture_output=True, timeout=120)
        answer = json.loads(done.stdout)
        self.assertTrue(answer["holds"] is not True or "the program was not run" in answer["vacuous"])

    def test_a_file_that_is_cut_anywhere_loses_only_its_last_line(self):
        self.learn("--budget", 4, "--cache", "c", status=3)
        whole = self.text("c")
        for size in [0, 5, 20, 30, *range(len(whole) - 8, len(whole) + 1)]:
            self.write("c", whole[:size])
            kept = whole[:whole.rfind("\n", 0, size) + 1]
            answer = self.learn("--budget", 4, "--cache", "c", status=3)
            self.assertEqual(answer["cached"], max(0, kept.count("\n") - 3))
            self.assertEqual(len(answer["warnings"]), int(len(kept) < size))
            self.assertTrue(self.text("c").startswith(kept))
            self.assertEqual(self.learn("--budget", 0, "--cache", "c", status=3)["cached"], self.text("c").count("\n") - 3)

    def test_a_file_of_version_1_keeps_its_meaning(self):
        shutil.copy(DATA / "caches/version1.answers", self.folder / "c")
        script = "printf '> '; while read -r x; do echo changed; printf '> '; done"
        done = self.vconf("learn", "--json", "--inputs", "-", "--cache", "c", "-o", "m.vpa", "--wiring",
                          self.write("p.toml", "prompt = '> '"), "--", "sh", "-c", script, input="push\nturn key", status=2)
        answer = json.loads(done.stdout)
        self.assertEqual((answer["cached"], answer["two_answers"]), (6, {"trace": [], "first": ["door 1.0"], "second": []}))
        self.assertIn("another command", answer["warnings"][0]["cause"])
        self.assertIn("(from the cache)", done.stderr)

    def test_odd_characters_in_an_answer_come_back_from_the_cache(self):
        bug = r"""y=$(printf 'a "b": #\\\\ \001 tau')"""
        arguments = ["--inputs", "-", "--seed", 1, "--patience", 1, "--wiring", "w.toml", "--cache", "c", "--", "sh",
                     "store.sh", bug]
        first, second = (self.vconf("learn", *arguments, input="start\nsend").stdout.split("iovpts")[1] for _ in range(2))
        self.assertIn(r'\"b\": #\\ \x01 tau', first)
        self.assertEqual(first, second)

    def test_what_is_no_cache_is_refused_and_left_as_it_was(self):
        header = "vconf answers\nversion: 1\n"
        for text, message in [("notes", "c:1:1: this is not a file"), ("vconf answers\nversion: 12\n", "c:2:1: .*version 1"),
                              (header + "start:\nsned a: b\nstart", "c:4:1: expected"),
                              (header + "send a: b\n", "c:3:1: an input is sent before"),
                              (header + "start:\nsend a b\n", "c:4:8: expected ':'")]:
            self.write("c", text)
            self.assertRegex(self.vconf("learn", *self.arguments("--cache", "c"), status=2).stderr, message)
            self.assertEqual(self.text("c"), text)

    def test_two_runs_cannot_share_a_cache(self):
        with self.write("c", "").open() as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            self.assertIn("in use", self.vconf("learn", *self.arguments("--cache", "c"), status=2).stderr)


class Usage(LearnTest):
    def test_bad_usage_is_refused_before_the_program_is_started(self):
        self.write("empty.txt", "# nothing\n")
        self.write("bad.txt", 'a\n"b\n')
        self.write("break.txt", '"a\\nb"\n')
        listed = ["--inputs", "inputs.txt"]
        for arguments, message in [
            ([], "needs --inputs FILE or --spec"),
            ([*listed, "--spec", SPEC], "excludes"),
            (["--spec", SPEC, "--call", "get"], "excludes"),
            (["--spec", SOURCE / "examples/models/anbn.vpa"], "not an iovpts"),
            (["--inputs", "missing.txt"], "cannot read"),
            (["--inputs", "empty.txt"], "has no inputs"),
            (["--inputs", "bad.txt"], "bad.txt:2:1"),
            (["--inputs", "break.txt"], "line break"),
            ([*listed, "--call", "savepiont"], "not one of the inputs.*savepoint"),
            ([*listed, "--call", "get", "--return", "get"], "cannot also be a return"),
            ([*listed, "--forbidden-pattern", "get"], "needs --spec"),
            ([*listed, "--json"], "name a file with -o"),
            ([*listed, "--patience", 0], "at least 1"),
            ([*listed, "-o", "m.dot"], "written as .vpa"),
            ([*listed, "--junit", "inputs.txt"], "is read by this command"),
            ([*listed, "-o", "no/such/m.vpa"], "cannot write"),
            ([*listed, "-o", "c", "--cache", "./c"], "is read by this command"),
            ([*listed, "--cache", "."], "ordinary file"),
        ]:
            with self.subTest(arguments=arguments):
                self.assertRegex(self.vconf("learn", *arguments, "--", "touch", "started", status=2).stderr, message)
                self.assertFalse((self.folder / "started").exists())


if __name__ == "__main__":
    unittest.main()
