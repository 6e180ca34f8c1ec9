//! Addresses and conditions as users type them, such as `x == 3 && [cursor + 1] > $10`.

use super::Symbols;
use crate::chips::r65c02::Registers;

const LONGEST: usize = 300;
type Operation = fn(i64, i64) -> i64;

/// From the loosest to the tightest.
const OPERATORS: &[&[(&str, Operation)]] = &[
    &[("||", |a, b| (a != 0 || b != 0).into())],
    &[("&&", |a, b| (a != 0 && b != 0).into())],
    &[
        ("==", |a, b| (a == b).into()),
        ("!=", |a, b| (a != b).into()),
        ("<=", |a, b| (a <= b).into()),
        (">=", |a, b| (a >= b).into()),
        ("<", |a, b| (a < b).into()),
        (">", |a, b| (a > b).into()),
    ],
    &[("|", |a, b| a | b), ("&", |a, b| a & b)],
    &[("+", i64::wrapping_add), ("-", i64::wrapping_sub)],
    &[("*", i64::wrapping_mul)],
];

#[derive(Clone)]
pub enum Expression {
    Number(i64),
    Variable(fn(&Scope) -> i64),
    Byte(Box<Self>),
    Operation(Operation, Box<[Self; 2]>),
}

/// What an expression can see.
pub struct Scope<'a> {
    pub registers: Registers,
    /// The byte that a watchpoint saw.
    pub value: u8,
    pub memory: &'a dyn Fn(u16) -> u8,
}

impl Expression {
    pub fn parse(text: &str, symbols: &Symbols) -> Result<Self, String> {
        if text.len() > LONGEST {
            return Err(format!(
                "an expression may have {LONGEST} characters at most"
            ));
        }
        // A label may hold characters that would otherwise be operators.
        if let Some(&address) = symbols.values.get(text.trim()) {
            return Ok(Self::Number(address.into()));
        }
        let mut parser = Parser {
            rest: text,
            symbols,
        };
        let expression = parser.level(0)?;
        match parser.rest.trim() {
            "" => Ok(expression),
            rest => Err(format!("`{rest}` was not expected")),
        }
    }

    /// One that must be an address, and may not depend on the machine.
    pub fn address(text: &str, symbols: &Symbols) -> Result<u16, String> {
        match Self::parse(text, symbols)? {
            Self::Number(number) => number
                .try_into()
                .map_err(|_| format!("`{text}` is not from 0 to $FFFF")),
            _ => Err(format!("`{text}` is no fixed address")),
        }
    }

    pub fn evaluate(&self, scope: &Scope) -> i64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(read) => read(scope),
            Self::Byte(address) => (scope.memory)(address.evaluate(scope) as u16).into(),
            Self::Operation(operation, operands) => {
                operation(operands[0].evaluate(scope), operands[1].evaluate(scope))
            }
        }
    }
}

struct Parser<'a> {
    rest: &'a str,
    symbols: &'a Symbols,
}

impl Parser<'_> {
    fn take(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        // One `&` is not the start of two.
        let rest = rest.filter(|rest| !(matches!(token, "&" | "|") && rest.starts_with(token)));
        rest.inspect(|rest| self.rest = rest).is_some()
    }

    fn level(&mut self, level: usize) -> Result<Expression, String> {
        let Some(operators) = OPERATORS.get(level) else {
            return self.term();
        };
        let mut left = self.level(level + 1)?;
        while let Some(&(_, operation)) = operators.iter().find(|operator| self.take(operator.0)) {
            left = match [left, self.level(level + 1)?] {
                [Expression::Number(a), Expression::Number(b)] => {
                    Expression::Number(operation(a, b))
                }
                operands => Expression::Operation(operation, operands.into()),
            };
        }
        Ok(left)
    }

    fn term(&mut self) -> Result<Expression, String> {
        for (open, close) in [("(", ")"), ("[", "]")] {
            if self.take(open) {
                let inner = self.level(0)?;
                let inner = if open == "[" {
                    Expression::Byte(inner.into())
                } else {
                    inner
                };
                return self
                    .take(close)
                    .then_some(inner)
                    .ok_or(format!("a `{close}` is missing"));
            }
        }
        let text = self.rest.trim_start();
        let (word, rest) = text.split_at(
            text.find(|c: char| !c.is_alphanumeric() && !"_$%@:.".contains(c))
                .unwrap_or(text.len()),
        );
        self.rest = rest;
        let number = |digits, radix| {
            i64::from_str_radix(digits, radix).map_err(|_| format!("`{word}` is not a number"))
        };
        Ok(match word.to_lowercase().as_str() {
            "" => return Err("a number or a name is missing".into()),
            "a" => Expression::Variable(|scope| scope.registers.a.into()),
            "x" => Expression::Variable(|scope| scope.registers.x.into()),
            "y" => Expression::Variable(|scope| scope.registers.y.into()),
            "s" => Expression::Variable(|scope| scope.registers.s.into()),
            "p" => Expression::Variable(|scope| scope.registers.p.into()),
            "pc" => Expression::Variable(|scope| scope.registers.pc.into()),
            "value" => Expression::Variable(|scope| scope.value.into()),
            _ if let Some(digits) = word.strip_prefix('$').or(word.strip_prefix("0x")) => {
                Expression::Number(number(digits, 16)?)
            }
            _ if let Some(digits) = word.strip_prefix('%') => {
                Expression::Number(number(digits, 2)?)
            }
            _ if word.starts_with(|c: char| c.is_ascii_digit()) => {
                Expression::Number(number(word, 10)?)
            }
            _ => Expression::Number(self.symbols.value(word)?.into()),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn evaluate(text: &str) -> Result<i64, String> {
        let mut symbols = Symbols::default();
        symbols.add_label("_count", 0x0210, false);
        symbols.add_label("a-b", 7, false);
        let registers = Registers {
            x: 3,
            ..Registers::default()
        };
        let scope = Scope {
            registers,
            value: 9,
            memory: &|address| address as u8,
        };
        Expression::parse(text, &symbols).map(|expression| expression.evaluate(&scope))
    }

    #[test]
    fn operators_bind_as_in_arithmetic() {
        let texts = [
            "1 + 2 * 3",
            "X == 3 && [count + 1] > $10",
            "value & %1000 == 8 || 0",
            "(0x10 - 1) * 2",
            "a-b",
        ];
        assert_eq!(texts.map(evaluate), [7, 1, 1, 30, 7].map(Ok));
        assert_eq!(
            evaluate("[cuont]").unwrap_err(),
            "there is no symbol `cuont`; did you mean `_count`?"
        );
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]
        #[test]
        fn brackets_round_any_text_change_nothing(text in r"[0-9x$%+*&|<=!\[\] é]{0,12}") {
            prop_assert_eq!(evaluate(&text).ok(), evaluate(&format!("({text})")).ok());
        }
    }
}
