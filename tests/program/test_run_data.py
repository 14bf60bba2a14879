"""vconf run on models with data, from outside."""
import json
import re
import shlex
import unittest

from support import ProgramTest

SPEC = """version: 2
iovpts
const top = 3
var value: 0..top = 0
inputs: set(0..top) get save restore wipe
outputs: ok error is(0..top)
initial: ready
ready -> ready : set(n) / ok  do value = n
ready -> ready : get / is(value)
ready -> ready : save push was(value) / ok
ready -> ready : restore pop was(n) / ok  do value = n
ready -> ready : wipe clear / ok
ready -> ready : else / error
ready -> never : get  if value < 0
"""

# It saves a value modulo $1.
STORE = """limit=$1 value=0; shift
while read -r verb number; do
  case $verb in
    set) value=$number; echo ok ;;
    get) echo "is $value" ;;
    save) set -- $((value % limit)) "$@"; echo ok ;;
    wipe) set --; echo ok ;;
    restore) if [ $# = 0 ]; then echo error; else value=$1; shift; echo ok; fi ;;
  esac
done
"""


class RunWithData(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("spec.vpa", SPEC)
        self.write("store.sh", STORE)
        self.write("lines.toml", "lines = 1\n")

    def run_store(self, limit, *options, status=0):
        return self.answer("run", "--spec", "spec.vpa", "--define", "top=4000000000", "--wiring", "lines.toml",
                           "--seed", 1, "--depth", 3, *options, "--", "sh", "store.sh", limit, status=status)

    def test_coverage_counts_the_written_moves(self):
        coverage = self.run_store(2**40, "--walks", 2)["coverage"]
        self.assertEqual((coverage["transitions"], coverage["states"]), (7, 2))
        self.assertEqual(coverage["missed"], ["ready -> never : get  if value < 0 (line 14)"])

    def test_a_failure_has_the_least_value_and_replays_with_its_definitions(self):
        answer = self.run_store(2**31, status=1)
        self.assertEqual(answer["witness"], ["set 2147483648", "ok", "save", "ok", "restore", "ok", "get", "is 0"])
        replay = shlex.split(answer["replay"])[1:]
        self.vconf(*replay, status=1)
        self.vconf(*replay[:-1], 2**40)

    def test_the_page_has_the_written_moves_and_the_values_of_each_step(self):
        self.run_store(1000, "--report", "run.html", status=1)
        page = (self.folder / "run.html").read_text()
        data = json.loads(re.search(r'<script[^>]* id="data"[^>]*>(.*?)</script>', page, re.S)[1])
        spec = data["spec"]
        self.assertIn("get  if value < 0", [spec["moves"][move][3] for move in spec["missed"]])
        run = spec["runs"][data["tests"][0]["run"]]
        self.assertEqual(spec["moves"][run["moves"][2]][3], "save push was(value) / ok")
        self.assertEqual(run["details"][3], ["ready(value=1000) / ok", 0, "was(value=1000)"])

    def test_a_suite_with_a_value_outside_its_type_is_refused(self):
        self.write("wide.tests", 'testsuite\ntest wide: "set 4"\n')
        done = self.vconf("run", "--spec", "spec.vpa", "--suite", "wide.tests", "--", "cat", status=2)
        self.assertIn("'wide' has the letter 'set 4'", done.stderr)

    def test_an_error_of_the_model_is_bad_input(self):
        self.write("up.vpa", "version: 2\niovpts\nvar n: 0..1 = 0\ninputs: up\ninitial: s\ns -> s : up  do n = n + 1\n")
        done = self.vconf("run", "--spec", "up.vpa", "--", "sh", "-c", "cat > /dev/null", status=2)
        self.assertRegex(done.stderr, "up.vpa:6: .*get there: up, up\n")


if __name__ == "__main__":
    unittest.main()
