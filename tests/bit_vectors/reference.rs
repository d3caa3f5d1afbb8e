//! What the operators mean on at most 60 bits, written apart from the product.

#[rustfmt::skip]
pub const OPERATORS: [&str; 17] = [
    "bvadd", "bvsub", "bvmul", "bvand", "bvor", "bvxor", "bvshl", "bvlshr", "bvashr",
    "bvnand", "bvnor", "bvxnor", "bvudiv", "bvurem", "bvsdiv", "bvsrem", "bvsmod",
];
#[rustfmt::skip]
pub const TESTS: [&str; 16] = [
    "=", "bvult", "bvule", "bvugt", "bvuge", "bvslt", "bvsle", "bvsgt", "bvsge",
    "bvuaddo", "bvusubo", "bvumulo", "bvsaddo", "bvssubo", "bvsmulo", "bvsdivo",
];

pub fn wrapped(value: i128, width: u32) -> i128 {
    value.rem_euclid(1 << width)
}

pub fn signed(value: i128, width: u32) -> i128 {
    value - (value >> (width - 1) << width)
}

pub fn literal(value: i128, width: u32) -> String {
    format!("(_ bv{} {width})", wrapped(value, width))
}

pub fn apply(operator: &str, a: i128, b: i128, width: u32) -> i128 {
    let (sa, sb, distance) = (signed(a, width), signed(b, width), b.min(width.into()));
    let exact = match operator {
        "bvadd" => a + b,
        "bvsub" => a - b,
        "bvmul" => a * b,
        "bvand" => a & b,
        "bvor" => a | b,
        "bvxor" => a ^ b,
        "bvnand" => !(a & b),
        "bvnor" => !(a | b),
        "bvxnor" => !(a ^ b),
        "bvshl" => a << distance,
        "bvlshr" => a >> distance,
        "bvashr" => sa >> distance,
        "bvudiv" => a.checked_div(b).unwrap_or(-1),
        "bvurem" => a.checked_rem(b).unwrap_or(a),
        "bvsdiv" => sa.checked_div(sb).unwrap_or(if sa < 0 { 1 } else { -1 }),
        "bvsrem" => sa.checked_rem(sb).unwrap_or(sa),
        "bvsmod" => sa.checked_rem(sb).map_or(sa, |rest| (rest + sb) % sb),
        _ => panic!("{operator}"),
    };
    wrapped(exact, width)
}

pub fn holds(test: &str, a: i128, b: i128, width: u32) -> bool {
    let (sa, sb) = (signed(a, width), signed(b, width));
    let leaves_signed_range = |exact| signed(wrapped(exact, width), width) != exact;
    match test {
        "=" => a == b,
        "bvult" | "bvusubo" => a < b,
        "bvule" => a <= b,
        "bvugt" => a > b,
        "bvuge" => a >= b,
        "bvslt" => sa < sb,
        "bvsle" => sa <= sb,
        "bvsgt" => sa > sb,
        "bvsge" => sa >= sb,
        "bvuaddo" => a + b >= 1 << width,
        "bvumulo" => a * b >= 1 << width,
        "bvsaddo" => leaves_signed_range(sa + sb),
        "bvssubo" => leaves_signed_range(sa - sb),
        "bvsmulo" => leaves_signed_range(sa * sb),
        "bvsdivo" => sb != 0 && leaves_signed_range(sa / sb),
        _ => panic!("{test}"),
    }
}
