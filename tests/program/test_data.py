"""Models with data, through every command, and the specifications that are shipped."""
import resource
import shutil
import sys
import unittest

from support import SOURCE, ProgramTest

SHIPPED = SOURCE / "examples/specifications"
SAVEPOINTS = SHIPPED / "savepoints.vpa"
LOCKS = SHIPPED / "lock_order.vpa"
XML = SHIPPED / "xml.vpa"
TRACE = SHIPPED / "trace_events.vpa"

EDITOR = """import sys
depth, forgets = int(sys.argv[1]), sys.argv[2] == "forgets"
value, past, future = "0", [], []
for line in sys.stdin:
    verb, *rest = line.split()
    answer = "ok"
    if verb == "edit":
        past, value, future = [*past, value][-depth:], rest[0], [] if forgets else future
    elif verb == "show":
        answer = "is " + value
    else:
        source, target = (past, future) if verb == "undo" else (future, past)
        if source:
            target.append(value)
            value = source.pop()
        else:
            answer = "nothing"
    print(answer, flush=True)
"""


def one_gigabyte():
    resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class Commands(ProgramTest):
    def forgetful(self):
        """Savepoints whose rollback restores nothing."""
        return self.write("bad.vpa", SAVEPOINTS.read_text().replace("do value = n, active = inner", "do active = inner"))

    def test_a_check_shows_variables_and_stack_values(self):
        for command in ["check", "ioco"]:
            done = self.vconf(command, "--spec", SAVEPOINTS, "--impl", self.forgetful(), "--define", "top=1",
                              "--report", "page.html", status=1)
            self.assertIn("shortest witness, 8 letters", done.stdout)
            self.assertIn(" ready(value=1, active=true, committed=0) [was(value=0, active=false)]", done.stdout)
            self.assertIn("was(value=0, active=false)", (self.folder / "page.html").read_text())

    def test_the_page_of_a_huge_model_builds_what_it_shows(self):
        counter = "version: 2\nvpts\nvar n: 0..1000000000000 = 0\ninitial: s\ns -> s : up push was(n) do n = n + 1\n"
        self.vconf("check", "--spec", self.write("s.vpa", counter), "--report", "page.html", "--impl",
                   self.write("i.vpa", counter + "s -> s : oops if n == 2\n"), status=1)
        page = (self.folder / "page.html").read_text()
        self.assertIn("was(n=1)", page)
        self.assertIn('"stateCount":null', page)

    def test_what_is_written_is_version_1_with_the_same_language(self):
        self.vconf("convert", LOCKS, "-o", "flat.vpa")
        self.vconf("build", "trim", LOCKS, "-o", "trimmed.vpa")
        for name in ["flat.vpa", "trimmed.vpa"]:
            self.assertNotIn("version: 2", (self.folder / name).read_text())
            self.vconf("equal", "--strict", LOCKS, name)
        self.vconf("suite", "--spec", LOCKS, "--define", "ranks=2", "-o", "suite.vpa")
        self.vconf("passes", "--impl", LOCKS, "--define", "ranks=2", "--suite", "suite.vpa")

    def test_info_counts_what_is_written_and_what_it_means(self):
        facts = self.answer("info", LOCKS, "--define", "ranks=2")
        self.assertEqual([facts[key] for key in ["states", "letters", "written_moves", "variables"]], [3, 5, 3, 1])

    def test_generated_tests_name_values(self):
        self.vconf("generate", "--spec", SAVEPOINTS, "--define", "top=1", "--cover", "transitions", "-o", "t.tests")
        self.assertIn('"set 1" ok', (self.folder / "t.tests").read_text())

    def test_a_picture_shows_moves_as_written_and_is_no_model(self):
        self.vconf("draw", TRACE, "-o", "trace.dot")
        picture = (self.folder / "trace.dot").read_text()
        self.assertIn("instant(_, time)  if time &gt;= now  do now = time", picture)
        self.assertIn("var now: 0..9223372036854775807 = 0", picture)
        self.assertIn("a model with data", self.vconf("info", "trace.dot", status=2).stderr)

    def test_a_pattern_names_values_in_a_check_and_in_a_monitor(self):
        answer = self.answer("check", "--spec", LOCKS, "--impl", LOCKS, "--forbidden-pattern", ".* lock(_) lock(3)", status=1)
        self.assertEqual(answer["witness"][1:], ["lock 3"])
        watch = ["--spec", XML, "--forbidden-pattern", ".* open(a) (<matched> | <call>)* open(a)"]
        self.vconf("monitor", *watch, input="open p\nopen a\nclose a\nopen a\n")
        self.assertEqual(self.answer("monitor", *watch, input="open a\nopen b\nopen a\n", status=1)["line"], 3)

    def test_commands_that_list_values_name_the_definition_to_give(self):
        for command in [["info"], ["empty"], ["convert", "-o", "-"], ["generate", "--cover", "walks", "-o", "-", "--spec"]]:
            self.assertIn("--define 'Name={a, b}'", self.vconf(*command, XML, status=2).stderr)
        self.vconf("accepts", "--define", "Name={a, b}", XML, "open a", "close a")
        self.assertIn("NAME=VALUE", self.vconf("info", XML, "--define", "Name", status=2).stderr)

    def test_an_error_of_the_model_names_the_line_of_the_log(self):
        model = self.write("m.vpa", "version: 2\nvpts\nvar n: 0..1 = 0\ninitial: s\ns -> s : up do n = n + 1\n")
        message = self.vconf("monitor", "--spec", model, input="up\n\nup\n", status=2).stderr
        self.assertRegex(message, r"m.vpa:5: .* sets 'n' to 2, .* on line 3")

    def test_a_value_may_look_like_a_comment(self):
        self.vconf("monitor", "--spec", XML, "--finished", input="open #1\nclose #1\n")
        self.vconf("monitor", "--spec", XML, "--finished", input="open a # the root\nclose a\n")

    def test_a_limit_names_the_definition_that_makes_less_work(self):
        done = self.vconf("info", SAVEPOINTS, "--define", "top=3000", "--max-memory", "30M", status=3)
        self.assertIn("try --define top=3", done.stderr)

    def test_huge_models_are_refused_within_a_memory_cap(self):
        cap = {"preexec_fn": one_gigabyte}
        wide = self.vconf("info", SAVEPOINTS, "--define", "top=4000000000", status=2, **cap).stderr
        self.assertRegex(wide, "limit is 2000000 letters; try --define top=3")
        deep = self.write("deep.vpa", "version: 2\nvpts\nconst n = " + "(" * 1_000_000)
        self.assertIn("limit of 200 levels", self.vconf("info", deep, status=2, **cap).stderr)


class Shipped(ProgramTest):
    def follow(self, spec, log, *options, fault=None):
        """Monitors a log whose lines are parted by commas. It must be finished, or else go wrong on line `fault`."""
        answer = self.answer("monitor", "--strict", "--finished", "--spec", spec, *options, input=log.replace(",", "\n"),
                             status=0 if fault is None else 1)
        self.assertEqual(answer.get("line"), fault)

    def test_savepoints_are_gone_after_a_commit(self):
        self.follow(SAVEPOINTS, "savepoint,ok,savepoint,ok,set 5,ok,commit,ok,rollback,error,abort,error,get,is 5")
        self.follow(SAVEPOINTS, "savepoint,ok,savepoint,ok,commit,ok,release,ok", fault=8)
        self.follow(SAVEPOINTS, "savepoint,ok,commit,ok,savepoint,ok", fault=6)
        self.follow(SAVEPOINTS, "savepoint,ok,commit", fault=3)

    @unittest.skipUnless(shutil.which("sqlite3"), "needs the sqlite3 shell")
    def test_sqlite_has_those_savepoints(self):
        self.vconf("run", "--spec", SAVEPOINTS, "--wiring", SHIPPED / "savepoints.toml", "--seed", 1, "--walks", 2)

    def test_bash_has_that_directory_stack(self):
        spec = SHIPPED / "directory_stack.vpa"
        run = ["run", "--wiring", SHIPPED / "directory_stack.toml", "--seed", 1, "--walks", 3, "--spec"]
        self.vconf(*run, spec)
        self.vconf(*run, self.write("wrong.vpa", spec.read_text().replace("forget clear", "forget")), status=1)

    def test_an_editor_has_that_undo_only_at_the_right_depth(self):
        run = ["run", "--spec", SHIPPED / "undo.vpa", "--seed", 1, "--walks", 3, "--wiring", self.write("w.toml", "lines = 1")]
        editor = ["--", sys.executable, self.write("editor.py", EDITOR)]
        self.vconf(*run, *editor, 3, "forgets")
        self.vconf(*run, "--define", "depth=2", *editor, 2, "forgets")
        self.vconf(*run, *editor, 2, "forgets", status=1)
        self.vconf(*run, *editor, 3, "remembers", status=1)

    def test_xml_nests_under_one_root(self):
        wiring = ["--wiring", SHIPPED / "xml.toml"]
        self.follow(XML, '<?xml version="1.0"?>,<x:a href="/">,some text,<br />,<!-- note -->,<b>,</b >,</x:a>', *wiring)
        self.follow(XML, "<a>,<b>,</a>,</b>", *wiring, fault=3)
        self.follow(XML, "<a>,</a>,<a>,</a>", *wiring, fault=3)
        self.follow(XML, "<a>,<b>,</b>", *wiring, fault=3)

    def test_locks_are_taken_in_rising_order(self):
        self.follow(LOCKS, "lock 1,lock 70,unlock 70,lock 2,unlock 2,unlock 1,wait", "--define", "ranks=100")
        self.follow(LOCKS, "lock 2,lock 1,unlock 1,unlock 2", fault=2)
        self.follow(LOCKS, "lock 1,lock 2,unlock 1,unlock 2", fault=3)
        self.follow(LOCKS, "lock 1,wait,unlock 1", fault=2)

    def test_spans_nest_and_time_goes_on(self):
        log = "begin main 1700000000000,begin f 1700000000000,instant gc 1700000000007,end f 1700000000010,end main 1700000000011"
        self.follow(TRACE, log)
        self.follow(TRACE, log, "--define", "longest=10", fault=5)
        self.follow(TRACE, log.replace("end f", "end g"), fault=4)
        self.follow(TRACE, log.replace("gc 17", "gc 16"), fault=3)


if __name__ == "__main__":
    unittest.main()
