"""vconf run with a wiring file, against small shell scripts with the habits of real programs.

No test depends on a program being quick. Where answers are framed, --silence is an hour, so a test that slept would hang.
"""
import shlex
import shutil
import signal
import subprocess
import time
import unittest

from support import SOURCE, VCONF, ProgramTest

SPEC = """iovpts
inputs: ping pang
outputs: pong peng
initial: idle
idle -> a : ping
a -> idle : pong
idle -> b : pang
b -> idle : peng
"""
ANSWER = "case $x in ping) y=pong;; *) y=peng;; esac"


def server(say="echo $y", start=":", end=":"):
    return f"{start}; while read -r x; do {ANSWER}; {say}; done; {end}"


class WiringTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("spec.vpa", SPEC)
        self.write("two.tests", "testsuite\ntest one: ping pong pang peng\ntest two: pang peng\n")

    def arguments(self, wiring, script, *more, timeout=60):
        is_framed = "prompt" in (wiring or "") or "lines" in (wiring or "")
        return ["--spec", "spec.vpa", "--suite", "two.tests", "--response-timeout", timeout,
                "--silence", 3600 if is_framed else 0.01, *more,
                *([] if wiring is None else ["--wiring", self.write("w.toml", wiring)]), "--", "sh", "-c", script]

    def passes(self, wiring, script, *more):
        return self.answer("run", *self.arguments(wiring, script, *more))

    def failure(self, wiring, script, timeout=60):
        report = self.answer("run", *self.arguments(wiring, script, "--max-shrink-runs", 0, timeout=timeout), status=1)
        return report["tests"][-1]

    def lines_of(self, name):
        return (self.folder / name).read_text().split()


class Keys(WiringTest):
    def test_a_banner_and_prompts_are_dropped_and_lines_are_rewritten(self):
        script = server(r"printf 'DEBUG %s\n12:00 reply=%s\nserver> ' $x $y", r"printf 'Server 2.1\n\nserver> '")
        for prompt in ["server> ", "> ", r"\w+>\s"]:
            self.passes(f"prompt = '{prompt}'\nignore = ['DEBUG .*']\nhear = [['\\S+ reply=(\\w+)', '\\1']]", script)

    def test_an_answer_may_share_its_line_with_the_prompt_and_a_prompt_may_be_a_line(self):
        self.passes(r"prompt = '\$ '", server("printf '%s$ ' $y", "printf '$ '"))
        self.passes(r"prompt = '^READY\n'", server(r"printf '%s\r\nREADY\r\n' $y", "echo READY"))

    def test_the_first_rule_that_matches_a_whole_line_counts(self):
        wiring = r"""lines = 1
                     send = [['in', 'never'], ['p(i)ng', 'say \1 \\'], ['ping', 'never']]
                     hear = [['i', 'never'], ['say i \\', 'pong'], ['.*', 'peng']]"""
        self.passes(wiring, r'while read -r x; do printf "\n%s\n" "$x"; done')

    def test_only_an_empty_pattern_hears_a_blank_line(self):
        self.passes("lines = 1\nhear = [['', 'peng']]", server("echo ${y#peng}"))

    def test_a_bare_prompt_is_the_letter_of_no_answer(self):
        script = server("[ $y = pong ] && echo pong || echo noise; printf '> '", "printf '> '")
        self.passes("prompt = '> '\nignore = ['noise']\nno_answer = 'peng'", script)
        test = self.failure("prompt = '> '\nignore = ['noise']", script)
        self.assertEqual(test["failure"], "missing_output")
        self.assertIn("'no_answer'", test["reason"])

    def test_a_line_too_many_fails_even_if_it_would_fit_the_next_answer(self):
        self.write("two.tests", "testsuite\ntest one: ping pong ping pong\n")
        self.assertEqual(self.failure("lines = 1", server(r"printf 'pong\npong\n'"))["failure"], "wrong_output")

    def test_a_greeting_is_awaited_although_no_lines_are_owed(self):
        self.write("spec.vpa", SPEC.replace("initial: idle", "initial: a"))
        self.write("two.tests", "testsuite\ntest one: pong pang peng\n")
        self.passes("lines = 1", server(start="sleep 0.1; echo pong"))

    def test_a_terminal_does_not_echo_and_carries_standard_error_without_escapes(self):
        start = "test -t 0 && test -t 1 && : < /dev/tty || exit 9"
        say = r"printf '\033]0;title\a\033[?2004l\r\033[1;32m%s\033(B\033[m\r\n' $y >&2"
        self.passes("terminal = true\nexit_status = 4", server(say, start, "exit 4"))

    def test_standard_error_is_counted_or_read_or_forbidden(self):
        script = server("echo note $x >&2; echo $y", end="printf last >&2")
        self.assertEqual(self.passes(None, script)["stderr"], {"lines": 5, "first": "note ping"})
        self.assertIn("standard error: 5 lines, the first: note ping", self.vconf("run", *self.arguments(None, script)).stdout)
        self.passes("stderr = 'read'", server("echo $y >&2"))
        for terminal in ["true", "false"]:
            self.assertIn("wrote 'note ping'", self.failure(f"stderr = 'fail'\nterminal = {terminal}", script)["reason"])
        self.assertIn("wrote 'last'", self.failure("stderr = 'fail'\nignore = ['note .*']", script)["reason"])

    def test_before_restart_and_setup_come_in_that_order_and_one_process_serves_all_tests(self):
        wiring = "setup = ['s1', 's2']\nrestart = ['again']\nbefore = ['sh', '-c', 'echo before >> log']\nlines = 1"
        self.passes(wiring, server("echo $x >> log; echo $y", "echo start >> log", "echo end >> log"))
        self.assertEqual(self.lines_of("log"), "before start s1 s2 ping pang before again s1 s2 pang end".split())

    def test_a_program_that_has_exited_in_good_order_is_started_again(self):
        self.write("spec.vpa", SPEC.replace("b -> idle", "b -> over"))
        self.passes("lines = 1\nrestart = ['again']", server("echo $y; [ $x != pang ] || exit 0"))

    def test_a_before_that_fails_ends_the_run(self):
        arguments = self.arguments("before = ['sh', '-c', 'echo no server >&2; exit 5']", server())
        self.assertIn("exited with status 5: no server", self.vconf("run", *arguments, status=2).stderr)

    def test_an_input_may_have_its_own_timeout(self):
        script = server("[ $x = ping ] || sleep 0.3; echo $y")
        self.answer("run", *self.arguments("lines = 1\ntimeouts = [['p.ng', 60]]", script, timeout=0.01))
        test = self.failure("lines = 1\ntimeouts = [['pang', 0.05]]", server("[ $x = ping ] || sleep 1000; echo $y"))
        self.assertEqual((test["trace"], test["failure"]), (["ping", "pong", "pang"], "hang"))

    def test_an_eager_run_warns_that_it_waits_for_prompts(self):
        [warning] = self.passes("prompt = '> '", server(r"printf '%s\n> ' $y", "printf '> '"), "--eager")["warnings"]
        self.assertIn("--eager interrupts nothing", warning["cause"])

    def test_the_command_line_overrides_the_command(self):
        self.passes("command = ['false']", server())

    def test_the_wiring_may_be_saved_as_on_windows(self):
        text = "lines = 1\r\nhear = [['é(.*)', '\\1']]\r\n"
        for encoding in ["utf-8-sig", "utf-16", "latin-1"]:
            arguments = self.arguments("lines = 1", server("echo é$y"))
            self.write("w.toml", text.encode(encoding))
            self.answer("run", *arguments)


class Endings(WiringTest):
    def test_a_signal_at_the_end_of_the_input_is_a_crash(self):
        for wiring in [None, "terminal = true", "lines = 1\nrestart = ['again']"]:
            test = self.failure(wiring, server(end="sleep 0.3; kill -KILL $$"))
            self.assertEqual(test["failure"], "crash")
            self.assertIn("when its input ended", test["reason"])

    def test_a_crash_after_the_last_answer_fails_its_own_test_although_the_process_was_to_go_on(self):
        self.write("two.tests", "testsuite\ntest one: pang peng\ntest two: ping pong\n")
        for pause in [":", "sleep 0.1"]:
            script = server(f"echo $y; [ $x != pang ] || {{ {pause}; kill -KILL $$; }}")
            test = self.failure("lines = 1\nrestart = ['again']", script)
            self.assertEqual((test["name"], test["failure"]), ("one", "crash"))

    def test_another_status_there_is_a_warning_unless_the_wiring_names_one(self):
        [warning] = self.passes(None, server(end="echo bye; exit 23"))["warnings"]
        self.assertIn("status 23", warning["cause"])
        self.assertIn("a shell's word for", self.passes(None, server(end="exit 139"))["warnings"][0]["cause"])
        self.assertEqual(self.passes("exit_status = 23", server(end="exit 23"))["warnings"], [])
        for status in [0, 1]:
            self.assertEqual(self.failure("exit_status = 23", server(end=f"exit {status}"))["failure"], "exit_status")

    def test_a_script_with_windows_line_endings_is_named_as_such(self):
        for first_line in ["#!/bin/sh", "#!/usr/bin/env sh", "#!/bin/sh -e"]:
            self.write("script", f"{first_line}\r\ncat\r\n").chmod(0o755)
            done = self.vconf("run", "--spec", "spec.vpa", "--response-timeout", 60, "--", "./script", status=2)
            self.assertIn("cannot start './script': its first line ends in CRLF", done.stderr)

    def test_such_a_script_is_also_named_on_a_terminal_and_as_the_command_before(self):
        self.write("script", "#!/usr/bin/env sh\r\ncat\r\n").chmod(0o755)
        for wiring, status in [("terminal = true", 1), ("stderr = 'read'", 1), ("before = ['./script']", 2)]:
            arguments = self.arguments(f"{wiring}\ncommand = ['./script']", "")[:-4]
            self.assertIn("first line ends in CRLF", self.vconf("run", *arguments, status=status).stderr)

    def test_a_crash_is_seen_although_the_parent_ignores_its_children(self):
        arguments = map(str, self.arguments("lines = 1", server(end="kill -KILL $$")))
        done = subprocess.run([VCONF, "run", *arguments], cwd=self.folder, capture_output=True, text=True,
                              preexec_fn=lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN))
        self.assertIn("killed by signal 9", done.stdout)

    def test_a_missing_interpreter_is_not_a_missing_script(self):
        self.write("script", "#!/no/such/shell\n").chmod(0o755)
        self.assertIn("'#!/no/such/shell', is missing", self.vconf("run", "--spec", "spec.vpa", "./script", status=2).stderr)


class Failures(WiringTest):
    def test_the_raw_dialogue_stands_beside_the_letters_and_the_replay_keeps_the_wiring(self):
        wiring = "prompt = '> '\nsend = [['(.*)', '\\1!']]\nhear = [['=(.*)', '\\1']]"
        arguments = self.arguments(wiring, server(r"printf '=%s\n> ' $y", r"printf 'Hello\n> '"))
        report = self.answer("run", *arguments, status=1)
        self.assertEqual([tuple(line.values()) for line in report["tests"][0]["dialogue"]],
                         [("heard", "Hello", None), ("sent", "ping!", "ping"), ("heard", "=peng", "peng")])
        self.assertRegex(self.vconf(*shlex.split(report["replay"])[1:], status=1).stdout, r"ping +> ping!\n +peng +< =peng")

    def test_a_hint_names_the_key_that_would_help(self):
        for wiring, script, hint in [
                (None, server(start="echo Welcome to Server 2.1"), "banner, a wiring's 'prompt' or 'ignore'"),
                (None, server(r"printf '\033[32m%s\033[0m\n' $y"), "escapes, which a --wiring with 'terminal = true'"),
                (None, server("echo $x; echo $y"), "echoes its input"),
                (None, server("echo '>' $y"), "as 'prompt'"),
                (None, server("echo oops >&2; echo peng"), 'stderr = "read"'),
                ("lines = 1", server(r"printf '%s\n' $y $y"), "by the wiring's 'lines' the answer was over"),
                ("prompt = '> '\nno_answer = 'fine'", server("printf '> '", "printf '> '"), "the wiring's 'no_answer'"),
                ("prompt = '> '", server("echo $y >&2; printf '> '", "printf '> '"), 'stderr = "read"'),
                ("prompt = '> '", server(r"printf '%s\n(tx)> ' $y", "printf 'db> '"), "'prompt' must match it too")]:
            with self.subTest(hint):
                self.assertIn(hint, self.failure(wiring, script)["reason"])

    def test_a_hang_has_a_hint_too(self):
        for wiring, hint in [(None, "'terminal = true'"),
                             ("terminal = true", "'prompt' and 'no_answer'"),
                             ("send = [['pnig', 'x']]", "nothing in 'send' rewrote 'ping'"),
                             ("lines = 1\nsetup = ['x']", "those of 'setup' and 'restart' too"),
                             ("prompt = '> '", "prompt only with 'terminal = true'"),
                             ("prompt = '> '\nterminal = true\nstderr = 'fail'", "prompts on its standard error")]:
            with self.subTest(hint):
                self.assertIn(hint, self.failure(wiring, "sleep 1000", timeout=0.1)["reason"])

    def test_a_hang_after_some_words_has_a_hint_about_them(self):
        for wiring, script, hint in [(None, "read x; echo pong >&2", 'stderr = "read"'),
                                     ("prompt = '> '", "printf '> ' >&2", 'stderr = "read"'),
                                     ("prompt = '$ '", "printf '$ '", r"write \$ for $"),
                                     ("prompt = 'db> '", "printf 'db> '; read x; printf '...> '", "asks for more input")]:
            with self.subTest(hint):
                # On a busy machine, the timeout grows until the program has had its turn.
                for timeout in [0.2, 1, 5, 25]:
                    reason = self.failure(wiring, script + "; sleep 1000", timeout=timeout)["reason"]
                    if hint in reason:
                        break
                self.assertIn(hint, reason)

    def test_copies_that_share_state_have_a_hint(self):
        # The first copy to get there holds the lock, and answers only once the other has found it taken.
        script = server("echo $y", start="if mkdir lock; then while [ ! -e met ]; do sleep 0.01; done; "
                                         "elif [ ! -e met ]; then : > met; echo pong; fi")
        self.write("two.tests", "testsuite\ntest one: pang peng\ntest two: pang peng\n")
        report = self.answer("run", *self.arguments("lines = 1", script, "--jobs", 2, "--max-shrink-runs", 0), status=1)
        self.assertIn("the --jobs may share state", report["faults"][0]["reason"])

    def test_state_from_an_earlier_test_has_a_hint(self):
        self.write("two.tests", "testsuite\ntest one: ping pong\ntest two: pang peng ping pong\n")
        on_disk = server("[ $x = ping ] && [ -e used ] && y=peng; : > used; echo $y")
        self.assertIn("'before'", self.answer("run", *self.arguments("lines = 1", on_disk), status=1)["tests"][1]["reason"])
        in_memory = server('[ $x = ping ] && [ "$used" ] && y=peng; [ $x = ping ] && used=1; echo $y')
        self.assertIn("'restart' may leave state", self.failure("lines = 1\nrestart = ['again']", in_memory)["reason"])


class Refusals(WiringTest):
    def test_a_bad_wiring_gets_its_line_and_cause(self):
        for text, cause in [("promt = '> '", "no key 'promt'; did you mean 'prompt'?"),
                            ("[server]", "its keys are command, terminal"),
                            ("prompt = > ", "not TOML"),
                            ('prompt = "\\$ "', "in 'single quotes' a backslash"),
                            ("prompt = '(> '", "missing )"),
                            ("prompt = '>*'", "matches the empty text"),
                            ("ignore = ['(?!x).*']", "no lookahead"),
                            ("ignore = 'DEBUG'", "'ignore' takes a list of patterns"),
                            ("terminal = 'yes'", "true or false"),
                            ("stderr = 'drop'", '"read" or "fail"'),
                            ("lines = 0", "from 1 to"),
                            ("lines = 1.0", "whole number"),
                            ("lines = 1\nprompt = '> '", "drop one"),
                            ("no_answer = 'ok'", "needs 'prompt'"),
                            ("command = []", "a list of a program"),
                            ("before = 'rm x'", "a list of a program"),
                            ("setup = [1]", "a list of lines"),
                            ('restart = ["a\\nb"]', "no line break"),
                            ('send = [["a", "b\\u0003"]]', "control character"),
                            ("send = ['a', 'b']", "a list of pairs"),
                            ("send = [['a', '\\set x']]", "write \\\\ for the backslash"),
                            ("hear = [['(a)', '\\2']]", "has 1 group "),
                            ("timeouts = [['a', nan]]", "seconds above 0"),
                            ("exit_status = 256", "from 0 to 255"),
                            ("x = " + "[" * 100_000, "not TOML")]:
            with self.subTest(text[:40]):
                message = self.vconf("run", *self.arguments("# A comment\n\n" + text, ": > started"), status=2).stderr
                self.assertRegex(message, r"w\.toml:3:\d+: ")
                self.assertIn(cause, message)
        self.assertFalse((self.folder / "started").exists())

    def test_a_letter_that_would_send_a_control_character_is_refused_before_anything_starts(self):
        for letter, wiring in [(r"a\nb", None), ("a\x03", "send = [['a(.)', 'say \\1']]"), ("a\x1b", None),
                               ("a\tb", "terminal = true"), ("a" * 5000, "terminal = true")]:
            with self.subTest(letter[:9]):
                self.write("spec.vpa", SPEC.replace("inputs:", f'inputs: "{letter}"'))
                message = self.vconf("run", *self.arguments(wiring, ": > started"), status=2).stderr
                self.assertRegex(message, "control character|a terminal takes")
                self.assertNotRegex(message, "[\x03\x1b]")
        self.assertFalse((self.folder / "started").exists())

    def test_a_report_may_not_replace_the_wiring(self):
        self.vconf("run", *self.arguments("lines = 1", server(), "--junit", "w.toml"), status=2)
        self.assertEqual((self.folder / "w.toml").read_text(), "lines = 1")


class RealPrograms(ProgramTest):
    def covers(self, wiring, *more, spec=SOURCE / "examples/sqlite/savepoints.vpa"):
        report = self.answer("run", "--spec", spec, "--wiring", SOURCE / "examples/wirings" / wiring,
                             "--seed", 1, "--walks", 5, "--depth", 4, "--response-timeout", 60, *more)
        self.assertEqual(report["coverage"]["missed"], [])

    @unittest.skipUnless(shutil.which("bash"), "needs bash")
    def test_the_directory_stack_of_bash(self):
        self.covers("bash.toml", "--jobs", 2)

    @unittest.skipUnless(shutil.which("dc"), "needs dc")
    def test_a_register_of_dc(self):
        self.covers("dc.toml")

    def test_a_list_in_python(self):
        self.covers("python.toml")

    @unittest.skipUnless(shutil.which("redis-server") and shutil.which("redis-cli"), "needs Redis")
    def test_a_list_in_redis(self):
        redis = subprocess.Popen(["redis-server", "--port", "0", "--unixsocket", "redis.sock", "--save", ""],
                                 cwd=self.folder, stdout=subprocess.DEVNULL)
        self.addCleanup(redis.wait)
        self.addCleanup(redis.kill)
        ping = ["redis-cli", "-s", "redis.sock", "PING"]
        while redis.poll() is None and b"PONG" not in subprocess.run(ping, cwd=self.folder, capture_output=True).stdout:
            time.sleep(0.01)
        self.covers("redis.toml", spec=SOURCE / "examples/wirings/redis_list.vpa")


if __name__ == "__main__":
    unittest.main()
