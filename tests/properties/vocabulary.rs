//! The sorts and symbols from which random scripts are built.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    Bool,
    Int,
    /// Uninterpreted.
    Element,
    /// Uninterpreted. Its only terms are [`INDICES`].
    Index,
    Array,
    Colour,
    Pair,
    List,
}

use Sort::*;

pub const DECLARATIONS: &str = "\
(declare-sort Element 0) (declare-sort Index 0)
(declare-datatype Colour ((red) (green) (blue)))
(declare-datatype Pair ((pair (item Element) (flag Bool))))
(declare-datatype Chain ((nil) (cons (head Element) (tail Chain))))";

impl Sort {
    pub fn name(self) -> String {
        match self {
            Array => "(Array Index Element)".into(),
            List => "Chain".into(),
            _ => format!("{self:?}"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The script declares it, and a model may give it any value.
    Free,
    Ite,
    Select,
    Store,
    /// A numeral, or the position of a colour.
    Number(i8),
    /// A free Int constant plus a number in `-MAX_OFFSET..=MAX_OFFSET`.
    Offset(&'static Symbol, i8),
    MakePair,
    Item,
    Flag,
    Nil,
    Cons,
    IsCons,
    Head,
    Tail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: &'static str,
    pub parameters: &'static [Sort],
    pub sort: Sort,
    pub meaning: Meaning,
}

const fn symbol(name: &'static str, parameters: &'static [Sort], sort: Sort, meaning: Meaning) -> Symbol {
    Symbol { name, parameters, sort, meaning }
}

const fn function(name: &'static str, parameters: &'static [Sort], sort: Sort) -> Symbol {
    symbol(name, parameters, sort, Meaning::Free)
}

const fn constant(name: &'static str, sort: Sort) -> Symbol {
    function(name, &[], sort)
}

pub struct Vocabulary {
    /// Every script has these terms.
    pub constants: &'static [Symbol],
    /// A script applies a few of these, each to terms that it already has.
    pub operators: &'static [Symbol],
}

const A: Symbol = constant("a", Element);
const B: Symbol = constant("b", Element);
const P: Symbol = constant("p", Bool);

pub const FUNCTIONS: Vocabulary = Vocabulary {
    constants: &[A, B, constant("c", Element), constant("d", Element)],
    operators: &[function("f", &[Element], Element), function("g", &[Element, Element], Element)],
};

pub const PREDICATES: Vocabulary = Vocabulary {
    constants: &[A, B, constant("c", Element), P, constant("q", Bool)],
    operators: &[
        function("holds", &[Element], Bool),
        function("related", &[Element, Element], Bool),
        function("of-truth", &[Bool], Element),
        symbol("ite", &[Bool, Element, Element], Element, Meaning::Ite),
    ],
};

pub const INDICES: [Symbol; 3] = [constant("i", Index), constant("j", Index), constant("k", Index)];

pub const ARRAYS: Vocabulary = Vocabulary {
    constants: &[INDICES[0], INDICES[1], INDICES[2], A, B, constant("m", Array)],
    operators: &[
        symbol("select", &[Array, Index], Element, Meaning::Select),
        symbol("store", &[Array, Index, Element], Array, Meaning::Store),
    ],
};

pub const EXTENSIONALITY: Vocabulary = Vocabulary {
    constants: &[INDICES[0], INDICES[1], A, constant("m", Array), constant("n", Array)],
    operators: &[ARRAYS.operators[0], ARRAYS.operators[1], function("sorted", &[Array], Bool)],
};

pub const ENUMERATIONS: Vocabulary = Vocabulary {
    constants: &[
        constant("u", Colour),
        constant("v", Colour),
        constant("w", Colour),
        symbol("red", &[], Colour, Meaning::Number(0)),
    ],
    operators: &[
        symbol("green", &[], Colour, Meaning::Number(1)),
        function("next", &[Colour], Colour),
        function("paint", &[Colour], Element),
    ],
};

pub const RECORDS: Vocabulary = Vocabulary {
    constants: &[A, P, constant("r", Pair), constant("s", Pair)],
    operators: &[
        symbol("pair", &[Element, Bool], Pair, Meaning::MakePair),
        symbol("item", &[Pair], Element, Meaning::Item),
        symbol("flag", &[Pair], Bool, Meaning::Flag),
        function("digest", &[Pair], Element),
    ],
};

pub const LISTS: Vocabulary = Vocabulary {
    constants: &[A, B, constant("xs", List), constant("ys", List), symbol("nil", &[], List, Meaning::Nil)],
    operators: &[
        symbol("cons", &[Element, List], List, Meaning::Cons),
        symbol("(_ is cons)", &[List], Bool, Meaning::IsCons),
        symbol("head", &[List], Element, Meaning::Head),
        symbol("tail", &[List], List, Meaning::Tail),
    ],
};

/// No numeral or offset is further from 0.
pub const MAX_OFFSET: i8 = 2;
pub const INTEGERS: [Symbol; 2] = [constant("x", Int), constant("y", Int)];

pub const OFFSETS: Vocabulary = Vocabulary {
    constants: &[
        INTEGERS[0],
        INTEGERS[1],
        symbol("(+ x 1)", &[], Int, Meaning::Offset(&INTEGERS[0], 1)),
        symbol("0", &[], Int, Meaning::Number(0)),
    ],
    operators: &[
        symbol("(- x 2)", &[], Int, Meaning::Offset(&INTEGERS[0], -2)),
        symbol("(+ (- 1) y)", &[], Int, Meaning::Offset(&INTEGERS[1], -1)),
        symbol("(+ y 2)", &[], Int, Meaning::Offset(&INTEGERS[1], 2)),
        symbol("2", &[], Int, Meaning::Number(2)),
        function("load", &[Int], Element),
        function("valid", &[Int], Bool),
    ],
};

/// The theories together, with functions between them. Its models are too many to list.
pub const EVERYTHING: Vocabulary = Vocabulary {
    constants: &[
        A,
        B,
        INDICES[0],
        INDICES[1],
        INTEGERS[0],
        INTEGERS[1],
        P,
        constant("m", Array),
        constant("u", Colour),
        constant("r", Pair),
        constant("xs", List),
    ],
    operators: &[
        FUNCTIONS.operators[0],
        PREDICATES.operators[3],
        ARRAYS.operators[0],
        ARRAYS.operators[1],
        EXTENSIONALITY.operators[2],
        ENUMERATIONS.operators[0],
        ENUMERATIONS.operators[2],
        RECORDS.operators[0],
        RECORDS.operators[1],
        RECORDS.operators[2],
        LISTS.operators[0],
        LISTS.operators[1],
        LISTS.operators[2],
        LISTS.operators[3],
        OFFSETS.operators[0],
        OFFSETS.operators[1],
        OFFSETS.operators[3],
        OFFSETS.operators[4],
        function("slot", &[Int], Index),
        function("length", &[List], Int),
        function("shade", &[Element], Colour),
    ],
};
