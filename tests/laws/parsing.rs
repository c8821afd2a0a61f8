//! A lexer and a parser for nested lists, whose `put`s are printers.

use synbit::Lens;

use crate::sample::Random;
use crate::support::put;

synbit::bx!(
    #[derive(Debug, Clone, Copy, PartialEq)]
    enum Token {
        Open,
        Close,
        Atom(char),
    }

    #[derive(Debug, Clone, PartialEq)]
    enum Term {
        Atom(char),
        List(Vec<Term>),
    }

    #[lens]
    fn lex(text: &str) -> Vec<Token> {
        text.chars()
            .filter(|c| !c.is_whitespace())
            .map(|c| match c {
                '(' => Token::Open,
                ')' => Token::Close,
                other => Token::Atom(other),
            })
            .collect()
    }

    #[lens]
    fn parse(tokens: &[Token]) -> Vec<Term> {
        let (terms, rest) = terms(tokens);
        assert!(rest.is_empty(), "unmatched `)`");
        terms
    }

    fn terms(tokens: &[Token]) -> (Vec<Term>, &[Token]) {
        let (first, rest) = match tokens {
            [Token::Atom(name), rest @ ..] => (Term::Atom(*name), rest),
            [Token::Open, rest @ ..] => match terms(rest) {
                (inner, [Token::Close, rest @ ..]) => (Term::List(inner), rest),
                _ => panic!("unmatched `(`"),
            },
            _ => return (Vec::new(), tokens),
        };
        let (mut later, rest) = terms(rest);
        later.insert(0, first);
        (later, rest)
    }

    #[lens]
    fn print(term: &Term) -> Vec<Token> {
        match term {
            Term::Atom(name) => vec![Token::Atom(*name)],
            Term::List(terms) => {
                let mut tokens = vec![Token::Open];
                tokens.extend(terms.iter().flat_map(print));
                tokens.push(Token::Close);
                tokens
            }
        }
    }
);

sample!(enum Token: Open, Close, Atom(_));
sample!(enum Term: Atom(_), List(_));

fn balanced(random: &mut Random) -> Vec<Token> {
    random.any::<Vec<Term>>().iter().flat_map(print).collect()
}

laws! {
    lex: LexLens::new(), |s| lex(s), reach(100), text(&["(", ")", " ", "\n", "x", "λ"]);
    parse: ParseLens::new(), |s| parse(s), reach(100), sources(balanced);
    print: PrintLens::new(), print, reach(85);
}

#[test]
fn renaming_an_atom_keeps_the_layout() {
    let view = parse(&lex("(f (λ y))"));
    assert_eq!(put(LexLens::new().then(ParseLens::new()), "(f\n  (λ x))\n".into(), view), "(f\n  (λ y))\n");
}

#[test]
fn a_syntax_error_is_an_error_of_get() {
    let error = ParseLens::new().get(&lex("(a")).unwrap_err();
    assert_eq!(error.to_string(), "the function panics: unmatched `(`");
}
