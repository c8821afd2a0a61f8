//! Every limit of the evaluator. They count work, never time, and grow with the input.

use super::{Fail, Machine, Outcome};
use crate::core::Library;
use crate::core::program::Program;
use crate::memory::{Arena, with_stack};

#[derive(Debug, Clone, Copy)]
pub struct Limits {
    /// Calls under way at once.
    pub depth: usize,
    /// Calls in all. Loops over lists always end, so they are not counted.
    pub calls: usize,
    /// Steps spent on attempts that failed. Each useful step earns some more.
    pub waste: usize,
    /// Bytes of values.
    pub memory: usize,
    /// Steps in all. Only the macro sets this, as it has to answer while the user types.
    pub steps: usize,
}

/// A debug build takes four times the stack for a call, and a runaway `put` has to stay under 1 GB in both.
const BASE_DEPTH: usize = if cfg!(debug_assertions) { 160_000 } else { 500_000 };
/// A WebAssembly engine has a stack of its own, which no module can grow. So many terms fill some 70% of V8's.
const WASM_NESTING: usize = if cfg!(debug_assertions) { 800 } else { 2600 };
/// What a switch and a lifted term take of it, beyond what any term does.
pub(super) const SWITCH_FRAMES: usize = 2;
pub(super) const LIFTED_FRAMES: usize = 5;
/// So many levels of any term fit in the room that [`with_stack`] leaves.
const LEVELS_PER_STACK_CHECK: usize = 16;
const WASTE_PER_USEFUL_STEP: usize = 16;
/// How often the splits within one arm are tried anew after a later failure.
pub(super) const RESPLITS: usize = 64;

impl Limits {
    /// The limits for inputs with `size` fields, items and bytes of text.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn for_size(size: usize) -> Self {
        let linear = |base: usize, each: usize| size.saturating_mul(each).saturating_add(base);
        Self {
            depth: linear(BASE_DEPTH, 4),
            calls: linear(10_000_000, 1000),
            waste: linear(100_000, 24),
            memory: linear(512 << 20, 4096),
            steps: usize::MAX,
        }
    }
}

pub(super) struct Meter<'a> {
    limits: Limits,
    /// Measures the input, which takes too long to do before the least limits are passed.
    size: Option<&'a dyn Fn() -> usize>,
    depth: usize,
    calls: usize,
    /// The terms being evaluated, one inside the other.
    pub nesting: usize,
    /// What some of them count for beyond that.
    ballast: usize,
    pub steps: usize,
    pub wasted: usize,
}

impl Meter<'_> {
    pub fn new(limits: Limits) -> Self {
        Self { limits, size: None, depth: 0, calls: 0, nesting: 0, ballast: 0, steps: 0, wasted: 0 }
    }

    /// Whether `is_over` holds, even with the limits that the input is due.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn exceeds(&mut self, is_over: impl Fn(&Self) -> bool) -> bool {
        is_over(self) && (!self.widen() || is_over(self))
    }

    #[cold]
    fn widen(&mut self) -> bool {
        self.size.take().map(|size| self.limits = Limits::for_size(size())).is_some()
    }

    pub fn has_wasted_too_much(&self) -> bool {
        self.wasted > self.limits.waste.saturating_add((self.steps - self.wasted) * WASTE_PER_USEFUL_STEP)
    }
}

impl<'a, L: Library<'a>> Machine<'a, L> {
    /// Lets the limits grow to those for the `size` of the input, when they are first passed.
    pub fn measure_by(&mut self, size: &'a dyn Fn() -> usize) {
        self.meter.size = Some(size);
    }

    /// Whether the limits have grown just now.
    pub fn widen_limits(&mut self) -> bool {
        self.meter.widen()
    }

    /// A machine for the same program, which works in `scratch`.
    pub fn twin<'s, M: Library<'s>>(
        &self,
        program: &'s Program<'s, M, M::Extras>,
        scratch: &'s Arena,
    ) -> Machine<'s, M>
    where
        'a: 's,
    {
        let mut twin = Machine::new(program, self.opaques, scratch, self.meter.limits);
        (twin.meter.size, twin.deferred) = (self.meter.size, self.deferred);
        twin
    }

    /// The steps taken so far.
    pub fn steps(&self) -> usize {
        self.meter.steps
    }

    /// Counts a step into a term, and says whether it is time to make sure of the stack.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(super) fn descend(&mut self) -> bool {
        self.meter.steps += 1;
        self.meter.nesting += 1;
        self.meter.nesting % LEVELS_PER_STACK_CHECK == 1
    }

    /// Runs `work`, which takes as much of a WebAssembly engine's stack as so many `terms` do.
    #[inline(always)]
    pub(super) fn weighing<T>(&mut self, terms: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        if !cfg!(target_family = "wasm") {
            return work(self);
        }
        self.meter.ballast += terms;
        let result = work(self);
        self.meter.ballast -= terms;
        result
    }

    /// Runs `work`, which goes into a term as `get` does.
    #[inline]
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let is_due = self.descend();
        let outcome =
            self.weighing(
                SWITCH_FRAMES,
                |machine| if is_due { machine.nested_with_room(work) } else { work(machine) },
            );
        self.meter.nesting -= 1;
        outcome
    }

    #[inline(never)]
    fn nested_with_room<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.may_nest().and_then(|()| with_stack(|| work(self)))
    }

    pub(super) fn may_nest(&mut self) -> Outcome {
        match cfg!(target_family = "wasm") && self.meter.nesting + self.meter.ballast > WASM_NESTING {
            true => Err(self.over_limit(WASM_NESTING, "frames of stack")),
            false => Ok(()),
        }
    }

    /// Counts a scan of `text`, which is far faster than a step for each byte.
    pub fn charge_text(&mut self, text: &str) {
        self.charge(text.len() / 8);
    }

    /// Counts work that is not a term's evaluation.
    pub fn charge(&mut self, steps: usize) {
        self.meter.steps += steps;
    }

    /// Counts a call, and gives the depth to return to.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(super) fn enter_call(&mut self) -> Outcome<usize> {
        let meter = &mut self.meter;
        meter.calls += 1;
        meter.steps += 1;
        if meter.exceeds(|meter| meter.depth >= meter.limits.depth) {
            return Err(self.over_limit(self.meter.limits.depth, "nested calls"));
        }
        if meter.exceeds(|meter| meter.calls > meter.limits.calls) {
            return Err(self.over_limit(self.meter.limits.calls, "calls"));
        }
        self.reserve(0)?;
        self.meter.depth += 1;
        Ok(self.meter.depth - 1)
    }

    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub(super) fn leave_calls(&mut self, depth: usize) {
        self.meter.depth = depth;
    }

    /// The bytes that values may take in all.
    pub fn memory_limit(&self) -> usize {
        self.meter.limits.memory
    }

    /// The bytes that values may still take.
    pub fn room(&self) -> usize {
        self.meter.limits.memory.saturating_sub(self.arena.counted_bytes())
    }

    /// Fails unless there is room for `bytes` more.
    #[cfg_attr(not(target_family = "wasm"), inline)]
    pub fn reserve(&mut self, bytes: usize) -> Outcome {
        if self.meter.steps > self.meter.limits.steps {
            return Err(self.over_limit(self.meter.limits.steps, "steps"));
        }
        if bytes < self.room() || (self.meter.widen() && bytes < self.room()) {
            Ok(())
        } else {
            Err(self.out_of_memory())
        }
    }

    pub fn out_of_memory(&mut self) -> Fail {
        self.over_limit(self.meter.limits.memory, "bytes of memory")
    }

    /// Fails unless there is room for a list of `len` new items.
    pub fn reserve_items(&mut self, len: usize) -> Outcome {
        const BYTES_PER_NEW_ITEM: usize = 256;
        self.reserve(len.saturating_mul(BYTES_PER_NEW_ITEM))
    }
}
