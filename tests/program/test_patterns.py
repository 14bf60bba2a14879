"""--desirable-pattern and --forbidden-pattern, and the recipes of the manual."""
import itertools
import re
import unittest

from support import MODELS, SOURCE, ProgramTest

PAPER = ["--spec", MODELS / "spec.vpa", "--impl", MODELS / "impl.vpa"]
MANUAL = (SOURCE / "docs/patterns.md").read_text(encoding="utf-8")


def moments(word):
    """Each letter, with the number of commits so far in each scope that is open after it."""
    scopes = []
    for letter in word:
        if letter == "open":
            scopes.append(0)
        elif letter == "close" and scopes:
            scopes.pop()
        elif letter == "commit" and scopes:
            scopes[-1] += 1
        yield letter, scopes


def deterministic_acceptor(text):
    """Membership in a deterministic, non-blocking .vpa file."""
    initial, final = (re.search(rf"^{key}:(.*)", text, re.M)[1].split() for key in ("initial", "final"))
    lines = re.findall(r"^(\S+) -> (\S+) : (\S+) ?(\S*) ?(\S*)", text, re.M)
    moves = {(source, letter, symbol if action == "pop" else None): (target, action, symbol)
             for source, target, letter, action, symbol in lines}

    def accepts(word):
        state, stack = initial[0], ["bottom"]
        for letter in word:
            state, action, symbol = moves.get((state, letter, None)) or moves[state, letter, stack[-1]]
            if action == "push":
                stack.append(symbol)
            elif action == "pop" and symbol != "bottom":
                stack.pop()
        return state in final
    return accepts


class Options(ProgramTest):
    def test_patterns_give_the_verdicts_of_the_papers_automata(self):
        for kind, pattern, model in [("desirable", "N x; N = a N? b", "anbnx.vpa"), ("forbidden", "a+ x", "ax.vpa")]:
            self.assertEqual(self.answer("check", *PAPER, f"--{kind}-pattern", pattern, status=1),
                             self.answer("check", *PAPER, f"--{kind}", MODELS / model, status=1))

    def test_a_dot_covers_a_letter_that_only_the_implementation_has(self):
        spec = self.write("spec.vpa", "vpts\ninitial: s\ns -> s : a\n")
        impl = self.write("impl.vpa", "vpts\ninitial: s\ns -> s : a\ns -> s : new\n")
        answer = self.answer("check", "--spec", spec, "--impl", impl, "--desirable-pattern", "a .", status=1)
        self.assertEqual(answer["witness"], ["a", "new"])

    def test_a_bad_pattern_is_refused_with_its_option_and_a_caret(self):
        lines = self.vconf("check", *PAPER, "--forbidden-pattern", "a+ y\x1b", status=2).stderr.splitlines()
        self.assertIn(r"--forbidden-pattern:1:4: 'y\x1B' is neither a letter", lines[0])
        self.assertEqual(lines[1:], [r"  a+ y\x1B", "     ^"])

    def test_a_language_is_a_model_or_a_pattern_but_not_both(self):
        done = self.vconf("check", *PAPER, "--forbidden", MODELS / "ax.vpa", "--forbidden-pattern", "a", status=2)
        self.assertIn("--forbidden-pattern", done.stderr)

    def test_a_pattern_with_no_word_gets_a_warning(self):
        done = self.vconf("check", *PAPER, "--desirable-pattern", "N; N = a N b")
        self.assertIn("--desirable-pattern: warning: it matches no word", done.stderr)
        self.assertIn("only because", done.stdout)


class Manual(ProgramTest):
    def check_recipe(self, title, is_broken):
        pattern = re.search(rf"### {title}\n.*?--forbidden-pattern '(.*?)'", MANUAL, re.S)[1]
        model = self.write("any.vpa", re.search(r"any.vpa -->\n```text\n(.*?)```", MANUAL, re.S)[1])
        suite = self.vconf("suite", "--spec", model, "--forbidden-pattern", pattern, "-o", "-").stdout
        accepts = deterministic_acceptor(suite)
        for length in range(8):
            for word in itertools.product(["open", "close", "commit", "exit"], repeat=length):
                self.assertEqual(accepts(word), is_broken(word), word)

    def test_never_two_commits_in_one_scope(self):
        self.check_recipe("Never two commits in one scope",
                          lambda word: any(2 in scopes for _, scopes in moments(word)))

    def test_nesting_at_most_three_deep(self):
        self.check_recipe("Nesting at most three deep",
                          lambda word: any(len(scopes) > 3 for _, scopes in moments(word)))

    def test_every_open_is_closed_before_exit(self):
        self.check_recipe("Every open is closed before exit",
                          lambda word: any(letter == "exit" and scopes for letter, scopes in moments(word)))

    def test_no_commit_before_the_first_open(self):
        self.check_recipe("No commit before the first open",
                          lambda word: "commit" in itertools.takewhile(lambda letter: letter != "open", word))

    def test_the_table_of_recursions_is_true(self):
        model = self.write("m.vpa", "vpts\ncalls: a\nreturns: b\ninternals: i\ninitial: s\n")
        rows = re.findall(r"^\| `(\w = .*?)` \| (Yes|No)", MANUAL, re.M)
        self.assertGreater(len(rows), 5)
        for rules, accepted in rows:
            self.vconf("check", "--spec", model, "--impl", model, "--desirable-pattern",
                       rules[0] + "; " + rules.replace("\\|", "|"), status=0 if accepted == "Yes" else 2)


if __name__ == "__main__":
    unittest.main()
