"""Writes a first-order script in TPTP's typed syntax. Its last assertion must negate the conjecture."""

from .sexp import Sexp, read, show

CONNECTIVES = {"and": "&", "or": "|", "=>": "=>"}


def translate(script: str) -> str:
    predicates: set[Sexp] = {"not", "=", "forall", "exists", *CONNECTIVES}

    def sort(name: Sexp) -> str:
        return "$o" if name == "Bool" else f"s_{show(name)}"

    def term(sexp: Sexp, bound: frozenset[Sexp]) -> str:
        match sexp:
            case str(name):
                return f"V{name}" if name in bound else name
            case ("forall" | "exists" as binder, tuple(variables), body):
                listed = ", ".join(f"V{show(variable[0])}: {sort(variable[1])}" for variable in variables)
                inside = term(body, bound | {variable[0] for variable in variables})
                return f"({'!' if binder == 'forall' else '?'}[{listed}]: {inside})"
            case ("not", formula):
                return f"(~ {term(formula, bound)})"
            case ("=", left, right):
                is_formula = (left if isinstance(left, str) else left[0]) in predicates
                return f"({term(left, bound)} {'<=>' if is_formula else '='} {term(right, bound)})"
            case (str(name), *parts) if name in CONNECTIVES:
                return "(" + f" {CONNECTIVES[name]} ".join(term(part, bound) for part in parts) + ")"
        return f"{show(sexp[0])}({', '.join(term(argument, bound) for argument in sexp[1:])})"

    entries: list[tuple[str, str]] = []
    commands = [command for command in read(script) if command != ("check-sat",)]
    for position, command in enumerate(commands, start=1):
        match command:
            case ("declare-sort", name, "0"):
                entries.append(("type", f"{sort(name)}: $tType"))
            case ("declare-const", str(name), result):
                predicates |= {name} if result == "Bool" else set()
                entries.append(("type", f"{name}: {sort(result)}"))
            case ("declare-fun", str(name), tuple(arguments), result):
                predicates |= {name} if result == "Bool" else set()
                entries.append(("type", f"{name}: ({' * '.join(map(sort, arguments))}) > {sort(result)}"))
            case ("assert", ("not", goal)) if position == len(commands):
                entries.append(("conjecture", term(goal, frozenset())))
            case ("assert", axiom):
                entries.append(("axiom", term(axiom, frozenset())))
            case _:
                raise ValueError(f"{show(command)} has no translation")
    return "\n".join(f"tff(n{number}, {role}, {text})." for number, (role, text) in enumerate(entries))
