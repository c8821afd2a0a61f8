//! Planted faults: the result of a `put` is spoiled as a broken way back would spoil it. The view stays right, so only
//! the check of hidden data can tell.

use synbit_runtime::value::Value;

use super::values::{MARK, Names, Part, show, with_part, without_item};
use super::{Lens, Tally, any_subject, for_seeds};

/// A source before and after one shown text has been changed.
struct Victim<'v, 'a> {
    lens: &'v Lens<'a>,
    old: Value<'a>,
    new: Value<'a>,
    parts: Vec<Part<'a>>,
    shown: Vec<String>,
}

type Fault = for<'a> fn(&Victim<'_, 'a>, &mut Names) -> Option<Value<'a>>;

const FAULTS: [(&str, Fault); 10] = [
    ("drops a hidden record", |victim, names| {
        let record = victim.any(names, |part| part.is_item() && victim.is_hidden_record(part))?;
        Some(without_item(victim.new, &record, victim.lens.arena))
    }),
    ("empties a list of hidden records", |victim, names| {
        let list = victim.any(names, |part| part.field == "notes" && !part.value.is_empty())?;
        Some(victim.with(&list, Value::EMPTY))
    }),
    ("zeroes a hidden field", |victim, names| {
        Some(victim.with(&victim.any(names, is_secret)?, Value::Text("")))
    }),
    ("makes the edited record anew", |victim, names| {
        let secret = victim.any(names, |part| is_secret(part) && victim.is_in_edited_record(part))?;
        Some(victim.with(&secret, Value::Text("")))
    }),
    ("clears a hidden date", |victim, names| {
        let date = victim.any(names, |part| part.field == "seen" && part.value.option().is_some())?;
        Some(victim.with(&date, Value::NONE))
    }),
    ("swaps two owners", |victim, names| {
        let [first, second] = victim.two_secrets(names)?;
        Some(with_part(victim.with(&first, second.value), &second.path, first.value, victim.lens.arena))
    }),
    ("gives a record another's secret", |victim, names| {
        let [first, second] = victim.two_secrets(names)?;
        Some(victim.with(&first, second.value))
    }),
    ("writes over a hidden record", |victim, names| {
        let title =
            victim.any(names, |part| part.field == "title" && !victim.shown.contains(&show(part.value)))?;
        Some(victim.with(&title, Value::Text("edited")))
    }),
    ("cuts a comment", |victim, names| {
        victim.without_text(names, |line| Some(line.split_once(" # ")?.0.to_string() + "\n"))
    }),
    ("drops a hidden line", |victim, names| {
        victim.without_text(names, |line| line.contains(MARK).then(String::new))
    }),
];

fn is_secret(part: &Part<'_>) -> bool {
    part.field == "secret"
}

impl<'v, 'a> Victim<'v, 'a> {
    fn of(lens: &'v Lens<'a>, names: &mut Names) -> Self {
        let old = lens.any_source(names);
        let shown = lens.shown_leaves(old);
        let mut titles = lens.parts(old);
        titles.retain(|part| part.field == "title" && shown.contains(&show(part.value)));
        let new = match (names.rng.choice(titles), old) {
            (Some(title), _) => with_part(old, &title.path, Value::Text("changed"), lens.arena),
            (None, Value::Text(text)) => {
                let changed = Value::Text(lens.arena.alloc_str(&text.replacen("= v", "= w", 1)));
                if lens.get(changed).equals(lens.get(old)) { old } else { changed }
            }
            (None, _) => old,
        };
        Self { lens, old, new, parts: lens.parts(new), shown: lens.shown_leaves(new) }
    }

    fn any(&self, names: &mut Names, is_fit: impl Fn(&Part<'a>) -> bool) -> Option<Part<'a>> {
        names.rng.choice(self.parts.iter().filter(|part| is_fit(part)).collect::<Vec<_>>()).cloned()
    }

    fn with(&self, part: &Part<'a>, value: Value<'a>) -> Value<'a> {
        with_part(self.new, &part.path, value, self.lens.arena)
    }

    fn two_secrets(&self, names: &mut Names) -> Option<[Part<'a>; 2]> {
        let first = self.any(names, is_secret)?;
        Some([self.any(names, |part| is_secret(part) && part.path != first.path)?, first])
    }

    fn is_hidden_record(&self, part: &Part<'a>) -> bool {
        let fields = part.value.fields();
        fields.iter().any(|field| field.text().contains(MARK))
            && fields.iter().all(|field| !self.shown.contains(&show(*field)))
    }

    fn is_in_edited_record(&self, part: &Part<'a>) -> bool {
        self.parts.iter().any(|title| title.value.text() == "changed" && title.above() == part.above())
    }

    /// The text with one line `shortened`.
    fn without_text(&self, names: &mut Names, shortened: fn(&str) -> Option<String>) -> Option<Value<'a>> {
        let mut lines: Vec<_> = self.new.text().split_inclusive('\n').map(String::from).collect();
        let line = names.rng.choice(0..lines.len())?;
        lines[line] = shortened(&lines[line])?;
        Some(Value::Text(self.lens.arena.alloc_str(&lines.concat())))
    }
}

fn check(lens: &Lens<'_>, names: &mut Names, tally: &mut Tally) -> Result<(), String> {
    let victim = Victim::of(lens, names);
    let judge = |new| lens.evaluator().check_change(&[], [victim.old, new]);
    if let Err(error) = judge(victim.new) {
        return Err(lens
            .fault(&format!("a false alarm: {error}"), &[("source", victim.old), ("updated", victim.new)]));
    }
    for (name, fault) in FAULTS {
        let Some(spoiled) =
            fault(&victim, names).filter(|spoiled| lens.get(*spoiled).equals(lens.get(victim.new)))
        else {
            continue;
        };
        tally.entry(name).or_default()[0] += 1;
        let values = [("source", victim.old), ("spoiled", spoiled)];
        match judge(spoiled) {
            Ok(()) => return Err(lens.fault(&format!("the check passes a `put` that {name}"), &values)),
            Err(error) if error.to_string().contains(MARK) => {
                return Err(lens.fault("the error shows hidden data", &values));
            }
            Err(_) => {}
        }
    }
    Ok(())
}

#[test]
fn the_check_alone_catches_each_planted_fault() {
    let tally = for_seeds(300, any_subject, check);
    assert_eq!(tally.len(), FAULTS.len(), "some fault was never planted");
}
