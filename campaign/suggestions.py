"""Has Z3 confirm what `get-suggestions` promises."""

from collections import Counter
from itertools import combinations

from .peer import Peer, Undecided
from .product import Fault, Product
from .scripts import Script
from .sexp import Sexp, head, parts, read, show, substitute

DEFAULT_LIMIT, MAX_UNPROVED = 5, 10


def keywords(items: Sexp) -> dict[Sexp, Sexp]:
    return dict(zip(items[1::2], items[2::2], strict=False))


class Condition:
    """Z3 with a script's assumptions, the antecedents of its goal among them, and the goal's variables opened."""

    def __init__(self, script: Script) -> None:
        self.attributes = keywords(script.commands[-1])
        commands = script.for_z3()
        if (goal := self.attributes.get(":goal")) is None:
            if commands[-1:] == [] or head(commands[-1]) != "assert":
                raise Undecided("shrinking has left no goal")
            negated = commands.pop()[1]
            goal = negated[1] if head(negated) == "not" else ("not", negated)
        self.constants = {command[1] for command in commands if head(command) == "declare-const"}
        self.variables: dict[Sexp, Sexp] = {}
        while True:
            match goal:
                case ("=>", *antecedents, goal):
                    commands += [("assert", each) for each in antecedents]
                case ("forall", tuple(bound), goal):
                    self.variables |= {variable[0]: variable[1] for variable in bound}
                    commands += [("declare-const", *variable) for variable in bound]
                # Only these have names that no inner binder uses.
                case ("let", ((str(name), value),), body) if name.startswith("y"):
                    goal = substitute(body, {name: value})
                case _:
                    break
        self.denial: Sexp = ("not", goal)
        options = [command for command in script.commands if head(command) == "set-option"]
        self.opened = Script((*options, *commands, ("assert", self.denial)))
        self.peer = Peer()
        self.peer.run(commands)

    def verdict(self, *formulas: Sexp) -> Sexp:
        assertions = [("assert", formula) for formula in formulas]
        return self.peer.run([("push", "1"), *assertions, ("check-sat",), ("pop", "1")])[0]


def check(product: Product, script: Script) -> Counter[str]:
    condition = Condition(script)
    fails = condition.verdict(condition.denial)
    response = (read(product.run(script)) or ["nothing"])[0]
    if head(response) != "suggestions":
        raise Fault("error", show(response))
    answer = keywords(response)
    status, hypotheses = answer[":status"], answer.get(":hypotheses", ())
    # Only then does whysat know the answer to each question that Z3 is asked here.
    is_exact = condition.opened.is_decidable and not script.has_a_budget() and ":reason" not in answer
    # Another solver is run by triggers alone, so it does not decide even the quantifiers that can be expanded.
    is_exact &= "--solver" not in product.command or not {"forall", "exists"} & set(parts(script.commands))
    check_form(condition, answer)
    if status == "unsat" and fails == "sat":
        raise Fault("wrong-unsat", "the proof fails")
    if status != "unsat" and fails == "unsat" and is_exact:
        raise Fault("missed-unsat", "the proof already works")
    outcomes = Counter({"agreed": 1, f"status {show(status)}": 1, "cut short": int(":reason" in answer)})
    for hypothesis in hypotheses:
        outcomes[check_hypothesis(condition, hypothesis, is_exact)] += 1
    if is_exact:
        # The goal may be decidable once it is opened, and a hypothesis that closes it again may not be.
        decidable = [each for each in hypotheses if Script((*condition.opened.commands, ("assert", each))).is_decidable]
        for first, second in combinations(decidable, 2):
            if condition.verdict(("xor", first, second)) == "unsat":
                raise Fault("equivalent", f"{show(first)} and {show(second)} are equivalent")
        for conjunct in answer.get(":unproved", ()):
            if is_proved(condition, conjunct):
                raise Fault("proved", f"{show(conjunct)} follows from the assumptions")
    return outcomes


def free_symbols(term: Sexp) -> set[Sexp]:
    match term:
        case ("forall" | "exists", tuple(bound), body):
            return free_symbols(body) - {variable[0] for variable in bound}
        case tuple():
            return {symbol for item in term for symbol in free_symbols(item)}
    return {term}


def check_form(condition: Condition, answer: dict[Sexp, Sexp]) -> None:
    hypotheses, unproved = answer.get(":hypotheses", ()), answer.get(":unproved", ())
    if (answer[":status"] == "found") != bool(hypotheses) or (answer[":status"] == "unsat" and unproved):
        raise Fault("status", f"{show(answer[':status'])} does not suit the lists")
    if len(hypotheses) > int(show(condition.attributes.get(":limit", str(DEFAULT_LIMIT)))):
        raise Fault("limit", f"there are {len(hypotheses)} hypotheses")
    if len(unproved) > MAX_UNPROVED:
        raise Fault("limit", f"there are {len(unproved)} unproved conjuncts")
    mentioned = free_symbols(hypotheses)
    if unlisted := mentioned & condition.variables.keys() - {each[0] for each in answer.get(":variables", ())}:
        raise Fault("variables", f"{show(tuple(unlisted))} are not listed")
    over = condition.attributes.get(":over")
    if over is not None and (outside := mentioned & condition.constants - set(parts(over))):
        raise Fault("over", f"{show(tuple(outside))} are outside {show(over)}")


def check_hypothesis(condition: Condition, hypothesis: Sexp, is_exact: bool) -> str:
    try:
        closes = condition.verdict(condition.denial, hypothesis)
    except Undecided as error:
        raise Fault("unreadable", f"{show(hypothesis)} is no formula of the script: {error}") from error
    if closes == "sat":
        raise Fault("unsound", f"the proof still fails under {show(hypothesis)}")
    is_possible = condition.verdict(hypothesis)
    if is_possible == "unsat" and is_exact:
        raise Fault("vacuous", f"{show(hypothesis)} contradicts the assumptions")
    if is_possible == "unsat":
        return "hypotheses vacuous beyond the bounded search"
    return "hypotheses undecided by Z3" if "unknown" in (closes, is_possible) else "hypotheses confirmed"


def is_proved(condition: Condition, conjunct: Sexp) -> bool:
    try:
        return condition.verdict(("not", conjunct)) == "unsat"
    except Undecided:
        # A conjunct is printed as written, so it may have a variable of a binder around it.
        condition.peer.run([("pop", "1")])
        return False
