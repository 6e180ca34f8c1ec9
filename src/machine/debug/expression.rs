//! Addresses and conditions as users type them, such as `x == 3 && [cursor + 1] > $10`.

use super::Symbols;
use crate::chips::r65c02::Registers;
use crate::error::{Error, Result};

/// The limit on an expression's length, which also limits how deep the parser recurses.
const LONGEST: usize = 300;
/// Besides letters and digits, a name or a number may have these.
const WORD_PUNCTUATION: &str = "_$%@:.";

#[derive(Clone)]
pub enum Expression {
    Number(i64),
    Variable(Variable),
    /// The byte of memory at an address.
    Byte(Box<Self>),
    Operation {
        operator: Operator,
        left: Box<Self>,
        right: Box<Self>,
    },
}

/// What an expression can see.
pub struct Scope<'a> {
    pub registers: Registers,
    /// The byte that a watchpoint saw.
    pub value: u8,
    pub memory: &'a dyn Fn(u16) -> u8,
}

impl Expression {
    pub fn parse(text: &str, symbols: &Symbols) -> Result<Self> {
        if text.len() > LONGEST {
            let cause = format!("an expression may have {LONGEST} characters at most");
            return Err(Error::new(cause));
        }
        // A label may hold characters that would otherwise be operators.
        let whole = text.trim();
        if symbols.defines(whole) {
            return Ok(Self::Number(symbols.value(whole)?.into()));
        }
        let mut parser = Parser {
            rest: text,
            symbols,
        };
        let expression = parser.expression()?;
        match parser.rest.trim() {
            "" => Ok(expression),
            rest => Err(Error::new(format!("`{rest}` was not expected"))),
        }
    }

    /// Parses an expression that must be an address, and may not depend on the machine's state.
    pub fn address(text: &str, symbols: &Symbols) -> Result<u16> {
        let Self::Number(number) = Self::parse(text, symbols)? else {
            return Err(Error::new(format!("`{text}` is no fixed address")));
        };
        u16::try_from(number).map_err(|_| Error::new(format!("`{text}` is not from 0 to $FFFF")))
    }

    pub fn evaluate(&self, scope: &Scope) -> i64 {
        match self {
            Self::Number(number) => *number,
            Self::Variable(variable) => variable.read(scope),
            Self::Byte(address) => {
                let address = address.evaluate(scope) as u16;
                (scope.memory)(address).into()
            }
            Self::Operation {
                operator,
                left,
                right,
            } => operator.apply(left.evaluate(scope), right.evaluate(scope)),
        }
    }

    /// Joins two operands. Two numbers are worked out at once, so that `table + 2` is a fixed address.
    fn operation(operator: Operator, left: Self, right: Self) -> Self {
        match (left, right) {
            (Self::Number(left), Self::Number(right)) => Self::Number(operator.apply(left, right)),
            (left, right) => Self::Operation {
                operator,
                left: Box::new(left),
                right: Box::new(right),
            },
        }
    }
}

/// A register, or the byte that a watchpoint saw.
#[derive(Clone, Copy, strum::EnumString)]
#[strum(ascii_case_insensitive)]
pub enum Variable {
    A,
    X,
    Y,
    S,
    P,
    Pc,
    Value,
}

impl Variable {
    fn read(self, scope: &Scope) -> i64 {
        match self {
            Self::A => scope.registers.a.into(),
            Self::X => scope.registers.x.into(),
            Self::Y => scope.registers.y.into(),
            Self::S => scope.registers.s.into(),
            Self::P => scope.registers.p.into(),
            Self::Pc => scope.registers.pc.into(),
            Self::Value => scope.value.into(),
        }
    }
}

#[derive(Clone, Copy)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    LessOrEqual,
    GreaterOrEqual,
    Less,
    Greater,
    BitOr,
    BitAnd,
    Add,
    Subtract,
    Multiply,
}

impl Operator {
    /// The operators of each precedence, from the loosest to the tightest. `<=` must be tried before `<`.
    const LEVELS: &[&[Self]] = &[
        &[Self::Or],
        &[Self::And],
        &[
            Self::Equal,
            Self::NotEqual,
            Self::LessOrEqual,
            Self::GreaterOrEqual,
            Self::Less,
            Self::Greater,
        ],
        &[Self::BitOr, Self::BitAnd],
        &[Self::Add, Self::Subtract],
        &[Self::Multiply],
    ];

    fn token(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::LessOrEqual => "<=",
            Self::GreaterOrEqual => ">=",
            Self::Less => "<",
            Self::Greater => ">",
            Self::BitOr => "|",
            Self::BitAnd => "&",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
        }
    }

    fn apply(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Or => (left != 0 || right != 0).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Equal => (left == right).into(),
            Self::NotEqual => (left != right).into(),
            Self::LessOrEqual => (left <= right).into(),
            Self::GreaterOrEqual => (left >= right).into(),
            Self::Less => (left < right).into(),
            Self::Greater => (left > right).into(),
            Self::BitOr => left | right,
            Self::BitAnd => left & right,
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
        }
    }
}

/// A recursive-descent parser.
struct Parser<'a> {
    /// The text that has not been parsed yet.
    rest: &'a str,
    symbols: &'a Symbols,
}

impl<'a> Parser<'a> {
    fn expression(&mut self) -> Result<Expression> {
        self.operations(Operator::LEVELS)
    }

    /// Parses operands that are joined by the operators of the first of `levels`.
    fn operations(&mut self, levels: &[&[Operator]]) -> Result<Expression> {
        let Some((operators, tighter)) = levels.split_first() else {
            return self.term();
        };
        let mut left = self.operations(tighter)?;
        while let Some(operator) = self.take_operator(operators) {
            let right = self.operations(tighter)?;
            left = Expression::operation(operator, left, right);
        }
        Ok(left)
    }

    fn term(&mut self) -> Result<Expression> {
        if self.take("(") {
            return self.enclosed(")");
        }
        if self.take("[") {
            let address = self.enclosed("]")?;
            return Ok(Expression::Byte(Box::new(address)));
        }
        let word = self.take_word();
        if word.is_empty() {
            return Err(Error::new("a number or a name is missing"));
        }
        if let Ok(variable) = word.parse() {
            return Ok(Expression::Variable(variable));
        }
        self.number(word).map(Expression::Number)
    }

    /// Parses what follows an opening bracket.
    fn enclosed(&mut self, closing: &str) -> Result<Expression> {
        let inner = self.expression()?;
        if !self.take(closing) {
            return Err(Error::new(format!("a `{closing}` is missing")));
        }
        Ok(inner)
    }

    /// The value of a number or a symbol.
    fn number(&self, word: &str) -> Result<i64> {
        let parsed = if let Some(digits) = word.strip_prefix('$').or(word.strip_prefix("0x")) {
            i64::from_str_radix(digits, 16)
        } else if let Some(digits) = word.strip_prefix('%') {
            i64::from_str_radix(digits, 2)
        } else if word.starts_with(|c: char| c.is_ascii_digit()) {
            word.parse()
        } else {
            return Ok(self.symbols.value(word)?.into());
        };
        parsed.map_err(|_| Error::new(format!("`{word}` is not a number")))
    }

    /// Consumes `token` if it comes next, and says whether it did.
    fn take(&mut self, token: &str) -> bool {
        let Some(rest) = self.rest.trim_start().strip_prefix(token) else {
            return false;
        };
        let is_half_of_a_pair = matches!(token, "&" | "|") && rest.starts_with(token);
        if is_half_of_a_pair {
            return false;
        }
        self.rest = rest;
        true
    }

    fn take_operator(&mut self, operators: &[Operator]) -> Option<Operator> {
        let mut operators = operators.iter().copied();
        operators.find(|operator| self.take(operator.token()))
    }

    /// Consumes a name or a number. The word is empty if neither comes next.
    fn take_word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let end = text.find(|c: char| !c.is_alphanumeric() && !WORD_PUNCTUATION.contains(c));
        let (word, rest) = text.split_at(end.unwrap_or(text.len()));
        self.rest = rest;
        word
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::debug::Symbol;
    use proptest::prelude::*;

    fn evaluate(text: &str) -> Result<i64> {
        let mut symbols = Symbols::default();
        symbols.add(Symbol::new("_count", 0x0210));
        symbols.add(Symbol::new("a-b", 7));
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
        for (text, value) in [
            ("1 + 2 * 3", 7),
            ("X == 3 && [count + 1] > $10", 1),
            ("value & %1000 == 8 || 0", 1),
            ("(0x10 - 1) * 2", 30),
            ("a-b", 7),
        ] {
            assert_eq!(evaluate(text).unwrap(), value, "{text}");
        }
    }

    #[test]
    fn a_misspelt_symbol_gets_a_hint() {
        assert_eq!(
            evaluate("[cuont]").unwrap_err().cause(),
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
