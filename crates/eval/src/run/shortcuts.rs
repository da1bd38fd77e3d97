//! Calling a string function's kernel on borrowed strings. Anything unusual, a wrong argument
//! included, is left to the general path.

use std::hint::cold_path;

use rexx_builtins::Kernel;
use rexx_error::Result;
use rexx_value::{Str, Value};

use super::quick::DECLINED;
use crate::machine::Machine;
use crate::tree::{Evaluator, Expr, OtherString, Routine, Shortcut};

type Evaluators = (Evaluator<Shortcut>, fn(&Machine, &Shortcut) -> i64);

/// The functions for a shape of call.
pub(crate) fn shortcut_evaluators(
    main: &Expr,
    other: &OtherString,
    computed: &[Option<(Expr, i64)>; 2],
) -> Evaluators {
    fn by_main<const HAS_OTHER: bool, const COMPUTES: bool>(main: &Expr) -> Evaluators {
        let evaluate = match main {
            Expr::Variable(_) | Expr::Literal(_) => Machine::on_borrowed::<HAS_OTHER, COMPUTES>,
            _ => Machine::on_result::<HAS_OTHER, COMPUTES>,
        };
        (evaluate, Machine::count_quickly::<HAS_OTHER, COMPUTES>)
    }
    match (other, computed) {
        (OtherString::None, [None, None]) => by_main::<false, false>(main),
        (OtherString::None, _) => by_main::<false, true>(main),
        (_, [None, None]) => by_main::<true, false>(main),
        _ => by_main::<true, true>(main),
    }
}

impl Machine {
    extern "C-unwind" fn on_borrowed<const HAS_OTHER: bool, const COMPUTES: bool>(
        &mut self,
        node: &Shortcut,
    ) -> Result<Value> {
        if let Some(numbers) = self.numbers::<COMPUTES>(node)
            && let Some(main) = self.peek(&node.main).and_then(Value::as_str)
            && let Some(other) = self.other_string::<HAS_OTHER>(node, main)
        {
            return self.run_kernel(node, main, other, numbers);
        }
        cold_path();
        self.on_result::<HAS_OTHER, COMPUTES>(node)
    }

    #[inline(never)]
    extern "C-unwind" fn on_result<const HAS_OTHER: bool, const COMPUTES: bool>(
        &mut self,
        node: &Shortcut,
    ) -> Result<Value> {
        let main = self.operand(&node.main)?.into_str();
        if let Some(numbers) = self.numbers::<COMPUTES>(node)
            && let Some(other) = self.other_string::<HAS_OTHER>(node, &main)
        {
            return self.run_kernel(node, &main, other, numbers);
        }
        self.call_generally(node, main)
    }

    #[inline(always)]
    fn run_kernel(
        &self,
        node: &Shortcut,
        main: &Str,
        other: &Str,
        [first, second]: [usize; 2],
    ) -> Result<Value> {
        match node.kernel {
            Kernel::Cutting(cut) => cut(main, other, first, second, &node.options),
            Kernel::Counting(count) => {
                Ok(self.int(count(main, other, first, second, &node.options)))
            }
        }
    }

    #[cold]
    #[inline(never)]
    extern "C-unwind" fn call_generally(&mut self, node: &Shortcut, main: Str) -> Result<Value> {
        let (call, mut places) = (&node.call, [const { None }; 5]);
        let subject =
            if let Routine::Builtin(function) = call.routine { function.subject() } else { 0 };
        for index in (0..call.arguments.len()).filter(|&index| index != subject) {
            places[index] = self.place(call, index)?;
        }
        places[subject] = Some(main.into());
        self.builtin(call, &mut places[..call.arguments.len()])
    }

    fn count_quickly<const HAS_OTHER: bool, const COMPUTES: bool>(&self, node: &Shortcut) -> i64 {
        let Some(main) = self.peek(&node.main).and_then(Value::as_str) else {
            return self.count_on_copy(node);
        };
        self.count_on::<HAS_OTHER, COMPUTES>(node, main)
    }

    #[inline(never)]
    fn count_on_copy(&self, node: &Shortcut) -> i64 {
        let main = if let Expr::Compound(compound) = &node.main {
            self.find_compound(compound).ok().flatten()
        } else {
            self.peek(&node.main).cloned()
        };
        main.map_or(DECLINED, |main| self.count_on::<true, true>(node, &main.into_str()))
    }

    #[inline(always)]
    fn count_on<const HAS_OTHER: bool, const COMPUTES: bool>(
        &self,
        node: &Shortcut,
        main: &Str,
    ) -> i64 {
        if let Kernel::Counting(count) = node.kernel
            && let Some(numbers) = self.numbers::<COMPUTES>(node)
            && let Some(other) = self.other_string::<HAS_OTHER>(node, main)
        {
            return count(main, other, numbers[0], numbers[1], &node.options);
        }
        cold_path();
        DECLINED
    }

    /// The value of a variable that is set, or of a literal that has been read before.
    #[inline(always)]
    pub fn peek<'a>(&'a self, expr: &'a Expr) -> Option<&'a Value> {
        match expr {
            Expr::Variable(slot) => self.context.variables.simple.get(*slot),
            Expr::Literal(literal) => literal.values[self.context.default as usize].get(),
            _ => None,
        }
    }

    #[inline(always)]
    fn numbers<const COMPUTES: bool>(&self, node: &Shortcut) -> Option<[usize; 2]> {
        let mut numbers = node.numbers;
        for (number, computed) in numbers.iter_mut().zip(&node.computed) {
            if COMPUTES && let Some((expr, least)) = computed {
                *number = Some(self.whole_quickly(expr)).filter(|whole| whole >= least)? as usize;
            }
        }
        Some(numbers)
    }

    #[inline(always)]
    fn other_string<'a, const HAS_OTHER: bool>(
        &'a self,
        node: &'a Shortcut,
        main: &'a Str,
    ) -> Option<&'a Str> {
        match &node.other {
            OtherString::Plain(other) if HAS_OTHER => Some(other),
            OtherString::Borrowed(other) if HAS_OTHER => {
                self.peek(other)?.as_str().filter(|other| other.string_type() == main.string_type())
            }
            _ => Some(main),
        }
    }
}
