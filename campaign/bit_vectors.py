"""Random terms and constraints over bit vectors."""

from .arithmetic import COMPARISONS, Subterm, numeral
from .sexp import Sexp
from .signature import INT, Signature, bit_vector, width_of

CHEAP = ["bvadd", "bvadd", "bvsub", "bvand", "bvor", "bvxor", "bvnand", "bvnor", "bvxnor", "bvshl", "bvlshr", "bvashr"]
COSTLY = ["bvmul", "bvmul", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod"]
ORDERS = ["bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge"]
OVERFLOWS = ["bvuaddo", "bvsaddo", "bvusubo", "bvssubo", "bvsdivo", "bvumulo", "bvsmulo"]
# Z3 decides few products and conversions that are wider within its limit.
NARROW = 8


def indexed(name: str, *indices: int) -> Sexp:
    return ("_", name, *map(str, indices))


class BitVectors:
    def __init__(self, signature: Signature) -> None:
        self.signature = signature
        self.rng = signature.rng

    def literal(self, sort: Sexp) -> Sexp:
        rng, width = self.rng, width_of(sort)
        sign, power = 1 << (width - 1), 1 << rng.randrange(width)
        edges = [0, 1, 2, -1, sign, sign - 1, power, power - 1, -power, width, rng.randrange(width)]
        value = rng.choice([*edges, *[rng.getrandbits(width)] * 4]) % (1 << width)
        if width % 4 == 0 and rng.random() < 0.5:
            return f"#x{value:0{width // 4}x}"
        return f"#b{value:0{width}b}" if width <= NARROW else indexed(f"bv{value}", width)

    def operator(self, width: int) -> str:
        return self.rng.choice(COSTLY if self.rng.random() < (0.35 if width <= NARROW else 0.06) else CHEAP)

    def converts(self, width: int) -> bool:
        return INT in self.signature.sorts and self.rng.random() < (0.25 if width <= NARROW else 0.03)

    def term(self, sort: Sexp, subterm: Subterm) -> Sexp:
        rng, width = self.rng, width_of(sort)
        if self.converts(width):
            return (indexed("int2bv", width), subterm(INT))
        first = subterm(sort)
        match rng.choice(["binary"] * 8 + ["unary", "unary", "resize", "resize", "splice", "widen", "chain"]):
            case "unary":
                rotation = indexed(rng.choice(["rotate_left", "rotate_right"]), rng.randrange(2 * width + 1))
                return (rng.choice(["bvnot", "bvneg", rotation]), first)
            case "resize":
                return self.resized(width, subterm)
            case "splice" if width > 1:
                cut = rng.randrange(1, width)
                return ("concat", self.resized(cut, subterm), self.resized(width - cut, subterm))
            case "splice":
                other = self.any_sort()
                return ("bvcomp", subterm(other), subterm(other))
            case "widen":
                wider = width + rng.randint(1, 4)
                wide = (self.operator(wider), self.resized(wider, subterm), self.resized(wider, subterm))
                return self.extract(width, wide, wider)
            case "chain":
                return (rng.choice(["bvadd", "bvand", "bvor", "bvxor"]), first, subterm(sort), self.literal(sort))
        second = rng.choice([subterm(sort)] * 5 + [self.literal(sort)] * 3 + [first, ("bvnot", first)])
        return (self.operator(width), *rng.sample([first, second], 2))

    def any_sort(self) -> Sexp:
        return self.rng.choice([sort for sort in self.signature.sorts if width_of(sort)])

    def extract(self, width: int, term: Sexp, its_width: int) -> Sexp:
        low = self.rng.choice([0, its_width - width, self.rng.randint(0, its_width - width)])
        return (indexed("extract", low + width - 1, low), term)

    def resized(self, width: int, subterm: Subterm) -> Sexp:
        """A term of any width, made from one of a declared width."""
        rng, sort = self.rng, self.any_sort()
        term, missing = subterm(sort), width - width_of(sort)
        if missing <= 0:
            return self.extract(width, term, width_of(sort))
        if width % width_of(sort) == 0 and rng.random() < 0.3:
            return (indexed("repeat", width // width_of(sort)), term)
        if rng.random() < 0.25:
            return ("concat", *rng.sample([term, self.literal(bit_vector(missing))], 2))
        return (indexed(rng.choice(["zero_extend", "sign_extend"]), missing), term)

    def atom(self, sort: Sexp, subterm: Subterm) -> Sexp:
        rng, width, left = self.rng, width_of(sort), subterm(sort)
        if self.converts(width):
            number = (rng.choice(["bv2nat", "ubv_to_int", "sbv_to_int"]), left)
            other = rng.choice([subterm(INT), subterm(INT), numeral(rng.randint(-2, 1 << width))])
            return (rng.choice([*COMPARISONS, "=", "="]), number, other)
        if rng.random() < 0.02:
            return ("bvnego", left)
        overflows = OVERFLOWS if width <= NARROW or rng.random() < 0.2 else OVERFLOWS[:-2]
        right = self.literal(sort) if rng.random() < 0.3 else subterm(sort)
        return (rng.choice(overflows if rng.random() < 0.25 else ORDERS), left, right)
