//! BoolExp flags: truth values that the game works out from other flags, and never saves.
//!
//! An expression is a postfix program for a stack of truth values. A term is an operation and up to
//! two numbers. The operations are not documented: their meanings were read from the names of the
//! expressions in one list, such as `…_IsAfter_Ready_Exp`.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::catalog::Catalog;
use crate::tree::{Place, Plain, Value};

/// Expressions refer to others, and a damaged list may have them in a long chain.
const DEEPEST: usize = 64;

#[derive(Clone)]
pub struct Expression {
    pub hash: u32,
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy)]
pub struct Term {
    pub operation: u64,
    /// The hash of a flag, of an expression or of an enum's value.
    pub operand: Option<u32>,
    /// Which element of an array flag is meant.
    pub index: Option<u32>,
}

#[derive(Clone, Copy)]
enum Operation {
    Flag,
    /// Compares an enum with the `EnumValue` that follows, by their places in the enum's list.
    Compare(Ordering),
    EnumValue,
    And,
    Or,
    Not,
    Element,
    Expression,
}

impl Term {
    fn meaning(self) -> Option<(Operation, &'static str)> {
        Some(match self.operation {
            0 => (Operation::Flag, "is true"),
            1 => (Operation::Compare(Ordering::Equal), "equals"),
            2 => (Operation::EnumValue, "this value"),
            3 => (Operation::And, "and"),
            4 => (Operation::Or, "or"),
            5 => (Operation::Not, "not"),
            8 => (Operation::Element, "has a true element"),
            10 => (Operation::Expression, "holds"),
            11 => (Operation::Compare(Ordering::Less), "is earlier than"),
            12 => (Operation::Compare(Ordering::Greater), "is later than"),
            _ => return None,
        })
    }

    /// The operation in words, if it is a known one.
    pub fn label(self) -> Option<&'static str> {
        Some(self.meaning()?.1)
    }

    /// The flag, or the element of one, that the term reads.
    pub fn place(self, root: &Place) -> Option<Place> {
        let flag = root.field(&format!("0x{:08x}", self.operand?))?;
        match self.index {
            Some(index) => flag.child(index as usize),
            None => Some(flag),
        }
    }
}

/// Works out the expressions of a list for one save, each at most once.
pub struct Evaluator<'a> {
    list: &'a Catalog,
    root: &'a Place,
    programs: FxHashMap<u32, &'a [Term]>,
    results: FxHashMap<u32, Option<bool>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(list: &'a Catalog, expressions: &'a [Expression], root: &'a Place) -> Self {
        let programs = expressions.iter().map(|each| (each.hash, &*each.terms));
        Self {
            list,
            root,
            programs: programs.collect(),
            results: FxHashMap::default(),
        }
    }

    /// `None` if it needs a flag that the save lacks, or has an unknown operation.
    pub fn result(&mut self, hash: u32) -> Option<bool> {
        self.result_at(hash, 0)
    }

    fn result_at(&mut self, hash: u32, depth: usize) -> Option<bool> {
        if let Some(known) = self.results.get(&hash) {
            return *known;
        }
        let terms = *self.programs.get(&hash).filter(|_| depth < DEEPEST)?;
        // An expression that refers to itself finds this.
        self.results.insert(hash, None);
        let result = self.run(terms, depth);
        self.results.insert(hash, result);
        result
    }

    fn run(&mut self, terms: &[Term], depth: usize) -> Option<bool> {
        let mut stack: Vec<bool> = Vec::new();
        let mut terms = terms.iter().copied();
        while let Some(term) = terms.next() {
            let truth = match term.meaning()?.0 {
                Operation::Flag | Operation::Element => match term.place(self.root)?.plain()? {
                    Plain::Bool(truth) => truth,
                    _ => return None,
                },
                Operation::Compare(wanted) => self.compare(term, terms.next()?, wanted)?,
                Operation::EnumValue => return None,
                Operation::And => stack.pop()? & stack.pop()?,
                Operation::Or => stack.pop()? | stack.pop()?,
                Operation::Not => !stack.pop()?,
                Operation::Expression => self.result_at(term.operand?, depth + 1)?,
            };
            stack.push(truth);
        }
        stack.pop().filter(|_| stack.is_empty())
    }

    fn compare(&self, term: Term, value: Term, wanted: Ordering) -> Option<bool> {
        let flag = term.place(self.root)?;
        let (Operation::EnumValue, &Value::Symbol(held)) =
            (value.meaning()?.0, &flag.opened().ok()?.value)
        else {
            return None;
        };
        if wanted == Ordering::Equal {
            return Some(held == value.operand?);
        }
        let order = self.list.entry(&flag)?.choice_hashes();
        let position = |hash: u32| order.iter().position(|known| *known == hash);
        Some(position(held)?.cmp(&position(value.operand?)?) == wanted)
    }
}
