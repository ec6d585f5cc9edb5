use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::logic::{Operators, Printer, Renumbering, Symbol, Term, Token, Var};

fn read_all(text: &str) -> Vec<Result<Sentence, Diagnostic>> {
    let source = Source::new("test.pl", text);
    let operators = Operators::default();
    let mut reader = Reader::for_typed_text(&source);
    std::iter::from_fn(|| reader.next(&operators)).collect()
}

fn read(text: &str) -> Sentence {
    read_all(text)
        .remove(0)
        .unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn terms_read_and_print() {
    for (text, printed) in [
        ("f( X , Y, X, _, _ )", "f(A,B,A,C,D)"),
        ("[a, b | [c]]", "[a,b,c]"),
        ("a :- b, c ; d -> e", "(a:-b,c;d->e)"),
        ("1 - 2 - 3", "1-2-3"),
        ("1 - (2 - 3)", "1-(2-3)"),
        ("2 ^ 3 ^ 4", "2^3^4"),
        ("- 1 + -1 - (-(1))", "- 1+ -1- - 1"),
        ("X is Y mod 2", "A is B mod 2"),
        ("\\+ (a, b)", "\\+ (a,b)"),
        ("not not a", "not not a"),
        ("X = \\+ a", "A=(\\+a)"),
        ("f(+, [-], - = x)", "f(+,[-],(-)=x)"),
        ("f(a :- b, c)", "f((a:-b),c)"),
        ("{a, b}", "{a,b}"),
        (
            "'don''t' + 'a\\x41\\\\n' + \"s\"",
            "'don\\'t'+'aA\\n'+\"s\"",
        ),
        ("'\\e[31m'", "'\\u001B[31m'"),
        (
            "[0'a, 0''', 0'\\n, 0xff, 0b11, 8'17, 1_000]",
            "[97,39,10,255,3,15,1000]",
        ),
        ("[1.5, 1.0e20, 1e-7, -0.0]", "[1.5,1.0e+20,1.0e-7,-0.0]"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("`ab`", "[97,98]"),
        ("a /* b */ + % c\n\u{a0}é", "a+é"),
    ] {
        assert_eq!(
            Printer::new(&Operators::default()).term(read(text).term()),
            printed,
            "{text}"
        );
    }
}

#[test]
fn errors_name_their_place_and_cause() {
    for (text, excerpt, message) in [
        ("f(a b).", "b", "expected `,` or `)`, found `b`"),
        ("f(a,).", ")", "expected a term, found `)`"),
        ("f(a.", ".", "expected `,` or `)`, found a full stop"),
        (
            "a = b = c.",
            "=",
            "expected an operator or a full stop, found `=`",
        ),
        ("f(‘a’).", "‘", "curly quotes are not Prolog"),
        ("f('a).", "'", "this quoted text is never closed"),
        ("f('\\q').", "\\", "unknown escape sequence"),
        ("a /* b.", "/", "this comment is never closed"),
        (
            "f(9223372036854775808).",
            "9223372036854775808",
            "this number does not fit in 64 bits",
        ),
        ("f(€).", "€", "this character is not Prolog"),
    ] {
        let error = read_all(text).remove(0).unwrap_err();
        assert_eq!(
            (error.place.as_ref().unwrap().text(), error.message.as_str()),
            (excerpt, message),
            "{text}"
        );
    }
}

#[test]
fn reading_goes_on_after_a_faulty_clause() {
    let outcomes: Vec<bool> = read_all("a. b c. d. f('x).\ne. g(.")
        .iter()
        .map(Result::is_ok)
        .collect();
    assert_eq!(outcomes, [true, false, true, false, true, false]);
}

#[test]
fn every_subterm_has_its_position() {
    let sentence = read("p(Item, [a|T]) :- \\+ q(1 + 2).");
    let tokens = sentence.term().tokens();
    let texts: Vec<String> = (1..tokens.len())
        .map(|start| {
            sentence
                .place_of(crate::logic::TermRef::first_of(&tokens[start..]))
                .text()
                .to_owned()
        })
        .collect();
    assert_eq!(
        texts,
        [
            "p(Item, [a|T])",
            "Item",
            "[a|T]",
            "a",
            "T",
            "\\+ q(1 + 2)",
            "q(1 + 2)",
            "1 + 2",
            "1",
            "2"
        ]
    );
    assert_eq!(sentence.names().get(Var(1)), "T");
}

#[test]
fn nesting_is_limited_and_lists_are_not() {
    let nested = |depth| format!("{}a{}", "f(".repeat(depth), ")".repeat(depth));
    assert_eq!(
        Printer::new(&Operators::default()).term(read(&nested(10_000)).term()),
        nested(10_000)
    );
    for too_deep in [
        nested(10_001),
        "1+".repeat(10_001) + "1",
        "(".repeat(20_000),
    ] {
        assert!(
            read_all(&too_deep)
                .remove(0)
                .unwrap_err()
                .message
                .contains("10000 levels")
        );
    }
    assert_eq!(
        read(&format!("[{}a]", "a,".repeat(99_999)))
            .term()
            .items()
            .unwrap()
            .len(),
        100_000
    );
}

fn any_term() -> impl Strategy<Value = Term> {
    let name = || {
        let names = [
            "a", "[]", "{}", "[|]", "-", "+", "*", "=", ":-", ",", "|", ";", "\\+", "is", "not",
            "^", "A b", "",
        ];
        prop::sample::select(names.to_vec()).prop_map(Symbol::new)
    };
    let leaf = prop_oneof![
        name().prop_map(Token::atom),
        name().prop_map(Token::string),
        (0..3u32).prop_map(|number| Token::var(Var(number))),
        (-2..3i64).prop_map(Token::integer),
        any::<f64>().prop_map(Token::float),
    ];
    leaf.prop_map(Term::from)
        .prop_recursive(4, 24, 3, move |inner| {
            (name(), prop::collection::vec(inner, 1..4)).prop_map(|(name, arguments)| {
                Term::compound(name, arguments.iter().map(Term::as_ref))
            })
        })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn printed_terms_read_back(term in any_term()) {
        let mut renumbering = Renumbering::default();
        let term: Term = term.as_ref().tokens().iter().map(|&token| renumbering.apply(token)).collect();
        let text = Printer::new(&Operators::default()).term(term.as_ref());
        prop_assert_eq!(read(&text).term().to_term(), term, "{}", text);
    }

    #[test]
    fn any_text_is_read_or_refused_with_an_excerpt(text in "[a-bX0-1 \n.,|'\"`\\\\%/*()\\[\\]{}é‘\u{1b}-]{0,24}") {
        for error in read_all(&text).into_iter().filter_map(Result::err) {
            let shown = error.to_string();
            prop_assert!(shown.contains("test.pl:") && !shown.contains('\x1b'), "{}", shown);
        }
    }
}
