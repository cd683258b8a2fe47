//! Conditions over so few fields and constants that many are never true, or never false.

use tercet_toolkit::Dialect;

use super::dice::Dice;

const NUMBERS: &[&str] = &["1", "2", "0", "1.5", "3"];
const TEXTS: &[&str] = &["a", "b", "", "ab", " ", "2024-01-05", "2024-01-05T00:00:00Z", "1"];

pub(super) struct Writer<'w, 'b> {
    pub(super) dice: &'w mut Dice<'b>,
    pub(super) dialect: Dialect,
    pub(super) fields: &'w [&'static str],
    /// Whether it keeps to comparisons, lengths and membership, for which no answer may be unknown.
    pub(super) is_plain: bool,
    pub(super) is_crmls: bool,
    /// Whether it reads previous values, and what a context can give.
    pub(super) looks_around: bool,
}

impl Writer<'_, '_> {
    pub(super) fn condition(&mut self, depth: usize) -> String {
        if self.dialect == Dialect::Atp {
            let mut text = self.atp_term();
            for _ in 0..self.dice.roll(2 + depth) {
                text = format!("{text} {} {}", self.dice.pick(&["AND", "AND", "OR"]), self.atp_term());
            }
            return text;
        }
        let is_rets = self.dialect == Dialect::Rets;
        let form = if depth == 0 { 0 } else { self.dice.roll(8) };
        if form <= 1 {
            return if is_rets { self.rets_term() } else { self.constraint_term(depth) };
        }
        let a = self.condition(depth - 1);
        match (form, is_rets) {
            (2 | 3, true) => format!("({a} .AND. {})", self.condition(depth - 1)),
            (2 | 3, false) => format!("({a} && {})", self.condition(depth - 1)),
            (4 | 5, true) => format!("({a} .OR. {})", self.condition(depth - 1)),
            (4 | 5, false) => format!("({a} || {})", self.condition(depth - 1)),
            (6, true) => format!("(.NOT. {a})"),
            (6, false) => format!("!({a})"),
            (_, true) => format!("IFF({a}, {}, {})", self.condition(depth - 1), self.condition(0)),
            (_, false) => format!("({a} => {})", self.condition(depth - 1)),
        }
    }

    fn operator(&mut self) -> &'static str {
        let equal = if self.dialect == Dialect::Rets { "=" } else { "==" };
        self.dice.pick(&[equal, "!=", "<", ">", "<=", ">=", equal])
    }

    fn constant(&mut self) -> String {
        let [null, truth] =
            if self.dialect == Dialect::Rets { [".EMPTY.", ".TRUE."] } else { ["null", "true"] };
        let quote = if self.dialect == Dialect::Atp { '"' } else { '\'' };
        match self.dice.roll(9) {
            0..=3 => self.dice.pick(NUMBERS).to_owned(),
            4..=6 => format!("{quote}{}{quote}", self.dice.pick(TEXTS)),
            7 if self.dialect != Dialect::Atp => null.to_owned(),
            8 if self.dialect == Dialect::Rets && self.dice.one_in(2) => "2024-01-05".to_owned(),
            _ => truth.to_owned(),
        }
    }

    fn atp_term(&mut self) -> String {
        let field = |this: &mut Self| match this.dice.pick(this.fields) {
            "c" => "collection.c".to_owned(),
            name => format!("collection.participant.{name}"),
        };
        let (not, left) = (self.dice.pick(&["", "", "NOT "]), field(self));
        match self.dice.roll(6) {
            0 => format!("{not}{left} IN [{}, {}]", self.constant(), self.constant()),
            1 => format!("{not}{left} {} {}", self.operator(), field(self)),
            _ => format!("{not}{left} {} {}", self.operator(), self.constant()),
        }
    }

    fn rets_field(&mut self) -> String {
        match (self.dice.pick(self.fields), self.looks_around && self.dice.one_in(4)) {
            (name, true) => format!("LAST {name}"),
            (name, false) => name.to_owned(),
        }
    }

    pub(super) fn rets_value(&mut self) -> String {
        let field = self.rets_field();
        match self.dice.roll(if self.is_plain { 10 } else { 20 }) {
            0..=5 => field,
            6 => format!("STRLEN({field})"),
            7 => format!("LENGTH({field})"),
            8 => format!("IFF({}, {field}, {})", self.condition(0), self.constant()),
            9 => self.constant(),
            10..=12 => {
                format!("({field} {} {})", self.dice.pick(&["+", "-", "*", "/", "%", "||"]), self.constant())
            }
            13 => format!("({field} {} {})", self.dice.pick(&["+", "-", "||"]), self.rets_field()),
            14 | 15 if self.is_crmls => format!(
                "{}({field})",
                self.dice.pick(&["COUNT", "ARRAY", "TRIM", "DATEONLY", "ALPHANUMERIC"])
            ),
            14..=16 => format!(
                "{}({field})",
                self.dice.pick(&[
                    "UPPER", "INT", "FLOAT", "CHAR", "TYPEOF", "TYPE", "DATE", "YEAR", "BOOL", "SET", "TIME"
                ])
            ),
            17 => format!("LOOKUP({})", self.dice.pick(self.fields)),
            _ if self.looks_around => {
                self.dice.pick(&[".TODAY.", ".NOW.", ".V.", ".UPDATEACTION."]).to_owned()
            }
            _ => format!("UNION({field}, ('a', 1))"),
        }
    }

    fn rets_term(&mut self) -> String {
        match self.dice.roll(12) {
            0 => format!("{} .IN. ({}, {})", self.rets_value(), self.constant(), self.rets_value()),
            1 => format!("{} .CONTAINS. {}", self.rets_field(), self.constant()),
            2 if self.dice.one_in(2) => format!("{} .IN. {}", self.constant(), self.rets_field()),
            2 if !self.is_plain => format!("{} .IN. ({})", self.rets_value(), self.rets_value()),
            3 if !self.is_plain && !self.is_crmls => format!("MATCH({}, '^a+$')", self.rets_field()),
            3 if self.dice.one_in(3) => self.rets_field(),
            4..=6 => format!("{} {} {}", self.rets_value(), self.operator(), self.rets_value()),
            _ => format!("{} {} {}", self.rets_value(), self.operator(), self.constant()),
        }
    }

    fn path(&mut self) -> String {
        format!(
            "{}{}",
            self.dice.pick(self.fields),
            self.dice.pick(&["", "", "", "", "", "", "", ".k", "[0]", "[1]"])
        )
    }

    fn constraint_value(&mut self) -> String {
        let path = self.path();
        match self.dice.roll(if self.is_plain { 8 } else { 14 }) {
            0..=4 => path,
            5 => format!("{path}.length"),
            6 => format!("len({path})"),
            7 if self.looks_around => format!("previous({path})"),
            8 if self.looks_around => format!("delta({path})"),
            9 => format!("type_of({path})"),
            10 => format!("bigint_sum({path})"),
            11 => format!("bigint_add({path}, {})", self.constant()),
            12 => format!("bigint_sum([{path}, 1])"),
            _ => path,
        }
    }

    fn constraint_term(&mut self, depth: usize) -> String {
        match self.dice.roll(14) {
            0 => self.constraint_value(),
            // Each `every` adds two fields, so their number bounds the nesting too.
            1 | 2 if self.fields.len() <= if self.is_plain { 2 } else { 10 } => {
                let (list, variable) =
                    (self.dice.pick(self.fields), if self.fields.contains(&"x") { "y" } else { "x" });
                // What an inner test reads of an outer item is beyond the plain rules.
                let outer = self.fields.iter().filter(|name| !self.is_plain || !["x", "y"].contains(name));
                let fields: Vec<&str> = [variable, variable].into_iter().chain(outer.copied()).collect();
                let body = Writer { dice: self.dice, fields: &fields, ..*self }.condition(depth.min(1));
                format!("{list}.every({variable} => {body})")
            }
            3 if !self.is_plain => {
                let function = self.dice.pick(&[
                    "bigint_gt",
                    "bigint_gte",
                    "bigint_eq",
                    "is_after",
                    "is_before",
                    "eq",
                    "eq",
                ]);
                let second = if self.dice.one_in(2) { self.constant() } else { self.constraint_value() };
                format!("{function}({}, {second})", self.constraint_value())
            }
            4 if !self.is_plain && self.looks_around => format!("changed({})", self.path()),
            5..=7 => format!("{} {} {}", self.constraint_value(), self.operator(), self.constraint_value()),
            _ => format!("{} {} {}", self.constraint_value(), self.operator(), self.constant()),
        }
    }
}
