//! Which functions can reach which.

use crate::core_lang::{Function, FunctionId};

pub struct CallGraph {
    reaches: Vec<Vec<bool>>,
}

impl CallGraph {
    pub fn new(functions: &[Function]) -> Self {
        let callees = |function: &Function| {
            let mut callees = Vec::new();
            function.body.each(|expr| callees.extend(expr.callee().map(|callee| callee.0)));
            callees
        };
        let direct: Vec<Vec<usize>> = functions.iter().map(callees).collect();
        let closure = |start: &Vec<usize>| {
            let (mut reached, mut pending) = (vec![false; functions.len()], start.clone());
            while let Some(next) = pending.pop() {
                if !std::mem::replace(&mut reached[next], true) {
                    pending.extend(&direct[next]);
                }
            }
            reached
        };
        Self { reaches: direct.iter().map(closure).collect() }
    }

    pub fn reaches(&self, caller: FunctionId, callee: FunctionId) -> bool {
        self.reaches[caller.0][callee.0]
    }

    pub fn is_recursive(&self, function: FunctionId) -> bool {
        self.are_mutual(function, function)
    }

    /// Whether each of the two can call the other.
    pub fn are_mutual(&self, a: FunctionId, b: FunctionId) -> bool {
        self.reaches(a, b) && self.reaches(b, a)
    }
}
