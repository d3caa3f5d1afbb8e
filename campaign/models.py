"""Has Z3 check whysat's models and values."""

from .peer import verdict
from .product import Fault
from .sexp import Sexp, head, parts, show


def with_assumptions(check: tuple[Sexp, ...]) -> list[Sexp]:
    """The commands in force at a check, with its assumptions as assertions."""
    *commands, last = check
    return commands + [("assert", each) for each in (last[1] if head(last) == "check-sat-assuming" else ())]


def check_model(check: tuple[Sexp, ...], model: Sexp, values: Sexp) -> bool:
    """Whether Z3 could confirm it. The model leaves open a division by zero and a selector's wrong constructor."""
    definitions = {each[1]: each for each in model if head(each) == "define-fun"}
    elements = {part for part in parts((model, values)) if head(part) == "as" and show(part[1]).startswith("@")}
    commands = with_assumptions(check)
    script = [each for each in commands if head(each) in ("declare-sort", "declare-datatypes")]
    script += [("declare-const", *element[1:]) for element in sorted(elements, key=show)]
    for sort in sorted({element[2] for element in elements}, key=show):
        script.append(("assert", ("distinct", *[element for element in elements if element[2] == sort])))
    for command in commands:
        if head(command) in ("declare-const", "declare-fun"):
            if command[1] not in definitions:
                raise Fault("model", f"it does not define {show(command[1])}")
            script.append(definitions[command[1]])
        elif head(command) in ("define-fun", "define-fun-rec", "assert"):
            script.append(command)
    script += [("assert", ("=", *pair)) for pair in values]
    if (answer := verdict(script)) == "unsat":
        raise Fault("model", f"the assertions or the values {show(values)} are false in {show(model)}")
    return answer == "sat"
