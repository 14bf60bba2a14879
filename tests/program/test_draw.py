"""vconf draw, and the pages that --report writes."""
import html
import json
import os
import re
import shutil
import subprocess
import unittest
import xml.etree.ElementTree as xml

from support import MODELS, SOURCE, ProgramTest

DRINKS = MODELS / "drinks.vpa"
PAPER = ["--spec", MODELS / "spec.vpa", "--impl", MODELS / "impl.vpa"]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")

# Each name, and how it is shown.
ODD_NAMES = {name: name for name in ["</script><b>", "<!--<script>", "\"'&amp;&lt;", "\\N\\l\\", "->]{|}é€𝄞"]}
ODD_NAMES["\x1b[31m\u202e\n\uffff"] = r"\x1B[31m\u202E\n\uFFFF"


def chain(names):
    """A system that pushes each name in turn, on a letter and into a state of that name."""
    quoted = ['"' + name.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n") + '"' for name in names]
    moves = [f"{source} -> {name} : {name} push {name}\n" for source, name in zip(["start"] + quoted, quoted)]
    return "vpts\ninitial: start\n" + "".join(moves)


def doubling(levels):
    """A system whose only way to `out0` has more than 2^levels letters."""
    moves = [f"in{n} -> in{n + 1} : a push first{n}\nout{n + 1} -> half{n} : b pop first{n}\n"
             f"half{n} -> in{n + 1} : a push second{n}\nout{n + 1} -> out{n} : b pop second{n}\n"
             for n in range(levels)]
    return f"vpts\ninitial: in0\n{''.join(moves)}in{levels} -> out{levels} : i\n"


def texts_of(svg):
    return [element.text for element in xml.fromstring(svg).iter("{http://www.w3.org/2000/svg}text")]


class Draw(ProgramTest):
    def with_graphviz(self, script):
        """An environment in which `dot` is this shell script."""
        self.write("dot", "#!/bin/sh\n" + script).chmod(0o755)
        return {**os.environ, "PATH": f"{self.folder}:{os.environ['PATH']}"}

    def test_an_svg_has_the_papers_notation_with_parallel_moves_merged(self):
        self.vconf("draw", DRINKS, "-o", "a b;$(c).SVG")
        self.assertCountEqual(texts_of((self.folder / "a b;$(c).SVG").read_bytes()),
                              ["s0", "s1", "b/Z+", "c/Z−, t/Z−", "c/Z−, t/Z−", "τ"])

    def test_the_manuals_picture_is_of_the_drinks_machine(self):
        self.assertCountEqual(texts_of((SOURCE / "docs/drinks.svg").read_bytes()),
                              texts_of(self.vconf("draw", DRINKS, "--to", "svg").stdout))

    def test_a_png_is_written(self):
        self.assertEqual(self.answer("draw", DRINKS, "-o", "d.png"),
                         {"format": "png", "output": "d.png", "warnings": []})
        self.assertEqual((self.folder / "d.png").read_bytes()[:4], b"\x89PNG")

    def test_names_stay_text(self):
        model = self.write("odd.vpa", chain(ODD_NAMES))
        shown = list(ODD_NAMES.values())
        self.assertCountEqual(texts_of(self.vconf("draw", model, "--to", "svg").stdout),
                              ["start"] + shown + [f"{name}/{name}+" for name in shown])
        self.assertNotIn("\x1b", self.vconf("draw", model).stdout)

    def test_a_model_with_no_states_and_one_with_a_huge_name_are_drawn(self):
        self.assertEqual(texts_of(self.vconf("draw", "-", "--to", "svg", input="vpa\ninitial:\n").stdout), [])
        svg = self.vconf("draw", "-", "--to", "svg", input=chain(["x" * 60000])).stdout
        self.assertIn("x" * 200 + "…", texts_of(svg))

    def test_only_dot_can_be_written_without_graphviz(self):
        bare = {**os.environ, "PATH": str(self.folder)}
        self.assertTrue(self.vconf("draw", DRINKS, env=bare).stdout.startswith("digraph"))
        old = self.write("d.svg", "old")
        self.assertIn("needs Graphviz", self.vconf("draw", DRINKS, "-o", old, env=bare, status=2).stderr)
        self.assertEqual(old.read_text(), "old")

    def test_a_graphviz_that_fails_or_hangs_leaves_the_old_picture(self):
        old = self.write("d.svg", "old")
        failing = self.with_graphviz("echo half; echo why >&2; exit 4")
        self.assertRegex(self.vconf("draw", DRINKS, "-o", old, env=failing, status=2).stderr, "status 4.*why")
        self.vconf("draw", DRINKS, "-o", old, "--timeout", "0.3", env=self.with_graphviz("exec sleep 100"), status=3)
        self.assertEqual(old.read_text(), "old")

    def test_an_unknown_extension_is_refused(self):
        self.assertIn("'.jpg' is not a picture format", self.vconf("draw", DRINKS, "-o", "d.jpg", status=2).stderr)


class ReportTest(ProgramTest):
    def report(self, *args, status=1):
        self.vconf("check", *args, "--report", "out.html", status=status)
        return (self.folder / "out.html").read_text(encoding="utf-8")

    def pair(self, spec, more):
        """The options for an implementation that has more moves than its specification."""
        return ["--spec", self.write("spec.vpa", spec), "--impl", self.write("impl.vpa", spec + more)]


class Report(ReportTest):
    def data(self, page):
        return json.loads(re.search('application/json">(.*?)</script>', page)[1])

    def test_the_page_is_self_contained_repeatable_and_changes_no_answer(self):
        page = self.report(*PAPER)
        self.assertIn("At step 3 the specification allows a.", page)
        self.assertNotRegex(page, r"\b(src|href)=|url\(|@import")
        self.assertEqual(page, self.report(*PAPER))
        self.assertEqual(self.answer("check", *PAPER, "--report", "out.html", status=1),
                         self.answer("check", *PAPER, status=1))

    def test_a_check_that_holds_has_a_page(self):
        self.assertIn("<strong>conforms</strong>", self.report("--spec", DRINKS, "--impl", DRINKS, status=0))

    def test_a_check_that_reaches_a_limit_has_a_page(self):
        # The specification must remember the last 60 letters, and no set of its states holds another.
        moves = [f"{c}{n} -> {c}{n + 1} : {letter}\n" for c in "ab" for n in range(60) for letter in "ab"]
        moves += [f"s -> s : {c}\ns -> {c}0 : {c}\n{c}60 -> s : end_{c}\n" for c in "ab"]
        model = self.write("m.vpa", "vpts\ninitial: s\n" + "".join(moves))
        page = self.report("--spec", model, "--impl", model, "--no-shortcuts", "--timeout", "1", status=3)
        self.assertIn("<strong>unknown</strong> the time limit was reached", page)

    def test_only_the_neighbourhood_of_the_witness_is_kept_of_a_large_model(self):
        spec = "vpts\ninitial: s0\n" + "".join(f"s{n} -> s{n + 1} : a\n" for n in range(5000))
        impl = self.data(self.report(*self.pair(spec, "s2 -> s0 : oops\n")))["impl"]
        self.assertEqual([state[0] for state in impl["states"]], ["s0", "s1", "s2", "s3"])
        self.assertEqual(impl["stateCount"], 5001)

    def test_the_start_of_a_huge_witness_is_replayed(self):
        page = self.report(*self.pair(doubling(70), "out0 -> end : oops\n"), "--max-witness", 500)
        self.assertIn("steps through the first 500 letters", page)
        self.assertEqual([len(self.data(page)[model]["runs"][0]["moves"]) for model in ("impl", "spec")], [500, 500])

    def test_the_answer_survives_a_report_that_cannot_be_written(self):
        done = self.vconf("check", *PAPER, "--report", "no/such.html", status=2)
        self.assertIn("does not conform", done.stdout)
        self.assertIn("cannot write no/such.html", done.stderr)
        self.assertIn("needs a file", self.vconf("check", *PAPER, "--report", "-", status=2).stderr)


@unittest.skipUnless(CHROMIUM, "needs Chromium")
class ReportInABrowser(ReportTest):
    PROBE = """<script>
      const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
      const errors = [], model = id => [".state.now title", ".move.now title", "li:not(.popped, .rest)"]
          .map(part => texts(`#${id} ${part}`));
      addEventListener("error", event => errors.push(event.message));
      const views = KEYS.map(key => {
        dispatchEvent(new KeyboardEvent("keydown", {key}));
        return {letter: texts(".row.now b")[0], impl: model("impl"), spec: model("spec"),
                says: texts("#spec output")[0]};
      });
      document.body.textContent = JSON.stringify({views, errors});
    </script>"""

    RUN_PROBE = """<script>
      const texts = selector => [...document.querySelectorAll(selector)].map(element => element.textContent);
      const errors = [], chooser = document.querySelector("select");
      addEventListener("error", event => errors.push(event.message));
      const views = KEYS.map(key => {
        if (typeof key === "number") chooser.selectedIndex = key;
        typeof key === "number" ? chooser.onchange() : dispatchEvent(new KeyboardEvent("keydown", {key}));
        return {test: chooser.value, row: texts(".row.now :is(b, samp)"), lines: texts(".row samp"),
                stack: texts("#spec li:not(.popped, .rest)"), says: texts("#spec output")[0],
                missed: texts(".move.missed title").sort(), listed: texts("#missed li").length};
      });
      document.body.textContent = JSON.stringify({views, errors});
    </script>"""

    def views(self, page, keys, probe=PROBE):
        """After each key: the letter, and each model's lit state, lit move and stack."""
        path = self.write("probed.html", page.replace("</body>", probe.replace("KEYS", json.dumps(keys))))
        command = [CHROMIUM, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                   "--disable-background-networking", "--disable-component-update", "--window-size=1300,900",
                   f"--user-data-dir={self.folder / 'profile'}", "--dump-dom", path.as_uri()]
        done = subprocess.run(command + ["--no-sandbox"] * (os.geteuid() == 0), capture_output=True, timeout=120)
        result = json.loads(html.unescape(re.search("<body.*?>(.*)</body>", done.stdout.decode(), re.S)[1]))
        self.assertEqual(result["errors"], [])
        return result["views"]

    def test_the_keys_step_through_both_models(self):
        page = self.report(*PAPER, "--desirable-pattern", "N x; N = a N? b")
        fault, start, _, second, match = self.views(page, ["f", "Home", "ArrowRight", "ArrowRight", "m"])
        self.assertEqual(fault, {"letter": "x", "impl": [["q1"], ["x/⊥−"], []], "spec": [["s2"], [], []],
                                 "says": "in s2, cannot do x"})
        self.assertEqual(start["impl"], [["q0"], [], []])
        self.assertEqual(second["spec"], [["s0"], ["a/A+"], ["A", "A"]])
        self.assertEqual(match["spec"], [["s1"], ["b/A−"], ["A"]])

    def test_the_page_of_ioco_steps_through_silence(self):
        spec = "iovpts\ninputs: go\noutputs: done\ninitial: p\np -> q : go push Z\n"
        self.vconf("ioco", "--quiescence", "--spec", self.write("spec.vpa", spec + "q -> p : done\n"),
                   "--impl", self.write("impl.vpa", spec), "--report", "out.html", status=1)
        [fault] = self.views((self.folder / "out.html").read_text(encoding="utf-8"), ["f"])
        self.assertEqual(fault, {"letter": "delta", "impl": [["q"], ["delta"], ["Z"]], "spec": [["q"], [], ["Z"]],
                                 "says": "in q, cannot do delta"})

    def test_the_page_of_a_run_marks_what_was_missed_and_steps_through_each_dialogue(self):
        self.write("spec.vpa", "iovpts\ninputs: open close\noutputs: ok error\ninitial: p\np -> q : open push Z\n"
                               "p -> q : close pop Z\np -> r : close pop bottom\nq -> p : ok\nr -> p : error\n")
        self.write("two.tests", "testsuite\ntest good: open ok\ntest <b>: close error\n")
        self.write("w.toml", "prompt = '> '\nsend = [['.*', '<\\0>']]\nhear = [['</script>', 'ok']]")
        script = r"printf '\033\377 <!--\n> '; while read -r x; do printf '</script>\n> '; done"
        self.vconf("run", "--spec", "spec.vpa", "--suite", "two.tests", "--wiring", "w.toml", "--report", "out.html",
                   "--response-timeout", 60, "--", "sh", "-c", script, status=1)
        page = (self.folder / "out.html").read_text(encoding="utf-8")
        self.assertIn("The specification allows error.", page)
        fault, back, other, end = self.views(page, ["f", "ArrowLeft", 1, "End"], self.RUN_PROBE)
        self.assertEqual(fault, {"test": "<b>: fail", "row": ["ok", "</script>"], "says": "in r, cannot do ok",
                                 "lines": [r"\x1B\xFF <!--", "<close>", "</script>"], "stack": [],
                                 "missed": ["close/Z−", "error"], "listed": 2})
        self.assertEqual((back["row"], back["says"]), (["close", "<close>"], "p → r : close/⊥−"))
        self.assertEqual((other["test"], other["row"], end["stack"]), ("good: pass", ["start"], ["Z"]))

    def test_names_stay_text(self):
        page = self.report("--spec", self.write("<i>.vpa", chain(list(ODD_NAMES)[:-1])),
                           "--impl", self.write("impl.vpa", chain(ODD_NAMES)))
        self.assertNotRegex(page, "[\x1b\u202e]|<i>")
        shown = list(ODD_NAMES.values())
        views = self.views(page, ["Home"] + ["ArrowRight"] * len(shown))[1:]
        self.assertEqual([view["impl"] for view in views],
                         [[[name], [f"{name}/{name}+"], shown[at::-1]] for at, name in enumerate(shown)])

    def test_the_picture_of_a_large_model_follows_the_steps_silent_ones_included(self):
        spec = "vpts\ninitial: s0\n" + "".join(f"s{n} -> t{n} : tau\nt{n} -> s{n + 1} : a\n" for n in range(20))
        views = self.views(self.report(*self.pair(spec, "s20 -> s0 : oops\n")), ["End"] + ["ArrowLeft"] * 60)
        expected = [view for n in range(20) for view in ([[f"t{n}"], ["τ"], []], [[f"t{n}"], [], []],
                                                         [[f"s{n + 1}"], ["a"], []])]
        self.assertEqual([view["impl"] for view in views[:0:-1]], expected)


if __name__ == "__main__":
    unittest.main()
