"""The one-token mutants of a C++ source file that clang-format has laid out."""
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

TOKEN = re.compile(r"[A-Za-z_]\w*|\d[\w.]*|->|::|\+\+|--|&&|\|\||[-+*/<>=!]=|\S")
DEFINITION = re.compile(r" {0,2}(?:\[\[[\w:]+\]\] )?\w[\w:<>]* (\w+)\(.*[{,}]$")

# clang-format puts a blank before these, and none before a template's bracket, a pointer's star or a reference.
BINARY = {"+": ["-"], "-": ["+"], "*": ["/", "+"], "/": ["*"], "+=": ["-=", "="], "&&": ["||"], "||": ["&&"],
          "<": ["<=", ">="], ">": [">=", "<="], "<=": ["<", ">"], ">=": [">", "<"], "==": ["!="], "!=": ["=="]}
UNARY = {"!": [""], "++": ["--"], "--": ["++"]}
# Names that a slip of the hand confuses, and guards that it takes for granted.
NAMES = {"true": ["false"], "false": ["true"], "min": ["max"], "max": ["min"], "first": ["last"], "last": ["first"],
         "i": ["j"], "j": ["step"], "step": ["j"], "sums": ["solved"], "solved": ["sums"], "n": ["reach"],
         "reach": ["n"], "transposed": ["conjugated"], "conjugated": ["transposed"], "re": ["im"], "im": ["re"],
         "guarded": ["false", "true"], "shift": ["0"], "singular_": ["false"], "exponent_": ["0"],
         "first_nonzero_": ["0"], "modulus": ["magnitude"]}
# What follows one of these is being declared, and another name there would only fail to compile.
TYPE = re.compile(r"(?:size_t|int64_t|bool|Bound|Range|double|>) $")


@dataclass(frozen=True)
class Mutant:
    name: str  # Its function and its line, with the change between « and ». It survives edits elsewhere.
    line: int
    source: str


def replacements(token: str, before: str) -> list[str]:
    if token in BINARY:
        return BINARY[token] if before.endswith(" ") and not before.endswith("template ") else []
    if token[0].isdigit():
        number = float(token) if "." in token else int(token)
        return [str(other) for other in (number + 1, number - 1) if other >= 0]
    if token in NAMES:
        return [] if TYPE.search(before) and not before.endswith(" > ") else NAMES[token]
    return UNARY.get(token, [])


def mutants_of(source: str) -> Iterator[Mutant]:
    lines = source.split("\n")
    function = "class"
    seen: Counter[str] = Counter()
    for number, line in enumerate(lines):
        code = "" if line.startswith("#") else line.split("//")[0].rstrip()
        if definition := DEFINITION.match(code):
            function = definition[1]
        for token in TOKEN.finditer(code):
            before, after = code[:token.start()], code[token.end():]
            for other in replacements(token[0], before):
                name = f"{function}: {before.lstrip()}«{token[0]} to {other or 'nothing'}»{after}"
                seen[name] += 1
                name += f" ({seen[name]})" if seen[name] > 1 else ""
                yield Mutant(name, number + 1, "\n".join([*lines[:number], before + other + after, *lines[number + 1:]]))
        if code in ("}", "  }") or (definition and code.endswith("}")):
            function = "class"
