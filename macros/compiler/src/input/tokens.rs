//! Small questions about tokens and syntax.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::{Attribute, Expr, Member, Meta, Path};

/// An identifier without its `r#`.
pub fn name_of(ident: &Ident) -> String {
    let name = ident.to_string();
    match name.strip_prefix("r#") {
        Some(plain) => plain.into(),
        None => name,
    }
}

pub fn member_name(member: &Member) -> String {
    match member {
        Member::Named(ident) => name_of(ident),
        Member::Unnamed(index) => index.index.to_string(),
    }
}

pub fn segments(path: &Path) -> Vec<String> {
    path.segments.iter().map(|segment| name_of(&segment.ident)).collect()
}

pub fn last_name(path: &Path) -> String {
    path.segments.last().map(|segment| name_of(&segment.ident)).unwrap_or_default()
}

/// The attributes whose path ends in `name`.
pub fn attributes<'a>(all: &'a [Attribute], name: &'a str) -> impl Iterator<Item = &'a Attribute> {
    all.iter().filter(move |attribute| last_name(attribute.path()) == name)
}

/// The `#[put(..)]` among `all`, as opposed to the route of a web framework.
pub fn put_attribute(all: &[Attribute]) -> Option<&Attribute> {
    all.iter().find(|attribute| match &attribute.meta {
        Meta::List(list) => list.path.is_ident("put") && !is_route(list.tokens.clone()),
        other => other.path().is_ident("put"),
    })
}

pub fn is_route(arguments: TokenStream) -> bool {
    matches!(arguments.into_iter().next(), Some(TokenTree::Literal(_)))
}

pub fn is_punct(token: Option<&TokenTree>, sign: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

pub fn is_debug_assertion(name: &Ident) -> bool {
    name == "debug_assert" || name == "debug_assert_eq" || name == "debug_assert_ne"
}

pub fn is_group(token: Option<&TokenTree>, delimiter: Delimiter) -> bool {
    matches!(token, Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
}

/// The tokens, less the invisible groups that `macro_rules!` puts around its fragments.
pub fn without_fragments(tokens: TokenStream) -> Vec<TokenTree> {
    let open = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => without_fragments(group.stream()),
        token => vec![token],
    };
    tokens.into_iter().flat_map(open).collect()
}

/// Whether any identifier in `tokens`, at any depth, passes `test`.
pub fn mentions(tokens: TokenStream, test: &dyn Fn(&str) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(ident) => test(&name_of(&ident)),
        TokenTree::Group(group) => mentions(group.stream(), test),
        _ => false,
    })
}

/// Whether the tokens of a function, up to its body, declare a method.
pub fn takes_self(header: &[TokenTree]) -> bool {
    let mut after_fn =
        header.iter().skip_while(|token| !matches!(token, TokenTree::Ident(ident) if ident == "fn"));
    let Some(TokenTree::Group(parameters)) =
        after_fn.find(|token| is_group(Some(token), Delimiter::Parenthesis))
    else {
        return false;
    };
    let mut first = parameters.stream().into_iter().take_while(|token| !is_punct(Some(token), ':'));
    first.any(|token| matches!(token, TokenTree::Ident(ident) if ident == "self"))
}

/// The expression inside any parentheses and shared borrows.
pub fn peeled(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => peeled(&inner.expr),
        Expr::Group(inner) => peeled(&inner.expr),
        Expr::Reference(inner) if inner.mutability.is_none() => peeled(&inner.expr),
        _ => expr,
    }
}

/// A type or a path with the spaces that a person would write.
pub fn compact(tokens: &TokenStream) -> String {
    let text = tokens.to_string().replace('\n', " ");
    let tight = [
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        (" ::", "::"),
        (":: ", "::"),
        (" ,", ","),
        (" ;", ";"),
        ("& ", "&"),
    ];
    tight.iter().fold(text, |text, (loose, tight)| text.replace(loose, tight))
}

/// An expression on one line. Its spaces depend on its tokens alone, and so not on the compiler that prints them.
pub fn spaced(tokens: TokenStream) -> String {
    let (mut text, mut is_glued) = (String::new(), true);
    for token in tokens {
        let follows_operand =
            text.ends_with(|letter: char| letter.is_alphanumeric() || "_)]\"!>".contains(letter));
        let (own, glues_left, glues_right) = match &token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ("{ ", " }"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
                };
                (format!("{open}{}{close}", spaced(group.stream())), follows_operand && open != "{ ", false)
            }
            TokenTree::Punct(sign) => {
                let (own, is_joint) = (sign.as_char(), sign.spacing() == Spacing::Joint);
                let is_prefix = "&*-!".contains(own) && !follows_operand;
                let is_macro = own == '!' && !is_joint && follows_operand;
                (
                    own.into(),
                    ".,;:?".contains(own) || is_macro,
                    is_joint && own != ',' || is_prefix || own == '.' || own == ':' && text.ends_with(':'),
                )
            }
            _ => (token.to_string(), false, false),
        };
        text += if is_glued || glues_left { "" } else { " " };
        text += &own;
        is_glued = glues_right;
    }
    text
}

/// A hash of the text without its spaces, equal on every machine (FNV-1a).
pub fn fingerprint(text: &str) -> u64 {
    let step = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().filter(|byte| !byte.is_ascii_whitespace()).fold(0xcbf2_9ce4_8422_2325, step)
}

/// Whether a name between these tokens is no field, no function and no part of a path.
pub fn is_variable(before: &[TokenTree], after: &[TokenTree]) -> bool {
    let ends_with =
        |sign, count| before.iter().rev().take_while(|token| is_punct(Some(token), sign)).count() == count;
    !ends_with('.', 1)
        && !ends_with(':', 2)
        && !is_punct(after.first(), ':')
        && !is_group(after.first(), Delimiter::Parenthesis)
}

/// The field that `tokens` begin by taking, unless that is a method.
pub fn field_in(tokens: &[TokenTree]) -> Option<&TokenTree> {
    let is_called = is_group(tokens.get(2), Delimiter::Parenthesis) || is_punct(tokens.get(2), ':');
    let is_field = |token: &&TokenTree| match token {
        TokenTree::Literal(index) => index.to_string().parse::<u32>().is_ok(),
        token => matches!(token, TokenTree::Ident(_)),
    };
    tokens.get(1).filter(|_| is_punct(tokens.first(), '.') && !is_called).filter(is_field)
}

/// The mark of the expansion that a token comes from. Stable Rust shows it only in the `Debug` form of a span, as
/// `#3 bytes(..)`.
pub fn hygiene(span: proc_macro2::Span) -> Option<String> {
    Some(format!("{span:?}").strip_prefix('#')?.split(' ').next()?.to_owned())
}
