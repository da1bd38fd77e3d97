/* Usage: cargo run --release -- benches/measuring.rex [RUNS]
   Times each benchmark program with --coverage and with --profile, against a plain run. */
parse arg runs .
if runs == '' then runs = 5
parse source . . self
here = filespec('P', self)
ours = this_interpreter()
scratch = enter_scratch()

say '| Program | Plain, ms | With `--coverage` | With `--profile` |'
say '|---|--:|--:|--:|'
programs = 'bignum.rex calls.rex decimals.rex dynamic.rex graphemes.rxu growing.rex integers.rex',
  'lines.rex parsing.rex sorting.rex stems.rex strings.rex'
do while programs \== ''
  parse var programs name programs
  script = shellquote(here || name)
  parse value best_times(runs, , ours script, ours '--coverage lcov.info' script,,
    ours '--profile=stacks.txt' script) with plain covered profiled .
  say '|' name '|' ms(plain) '|' format(covered / plain, , 1)'x |' format(profiled / plain, , 1)'x |'
end
'rm -r' shellquote(scratch)
exit

::requires 'timing.rex'
