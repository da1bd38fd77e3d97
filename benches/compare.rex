/* Usage: cargo run --release -- benches/compare.rex PEER [CHART.svg]
   Times each workload here, under -u, and in the interpreter PEER, and prints a table. */
parse source . . self
here = filespec('P', self)
ours = this_interpreter()
peer = shellquote(argv(1)); chart = argv(2)
if argv(1) == '' then do; call lineout 'stderr', 'Name the interpreter to compare with.'; exit 2; end
if chart \== '' then chart = qualify(chart)

scratch = enter_scratch()
call RegStemRead here'targets.tsv', 'row.'
say '| Program | rexx, ms | Peer, ms | Times as fast | Target | Time under `-u` |'
say '|---|--:|--:|--:|--:|--:|'
do n = 2 to row.0
  parse var row.n name.n target
  program = shellquote(here || name.n'.rex'); wanted = charin(here || name.n'.out', 1, 9999)
  parse value best_times(7 + 93 * (name.n == 'startup'), wanted, ours program, ours '-u' program,,
    peer program) with plain unicode other
  ratio.n = other / plain
  say '|' name.n '|' ms(plain) '|' ms(other) '|' format(ratio.n, , 1) '|' target,
    '|' format(unicode / plain, , 2) '|'
end
'rm -r' shellquote(scratch)
if chart \== '' then call draw
exit

draw:
  call stream chart, 'C', 'OPEN WRITE REPLACE'
  call lineout chart, '<svg xmlns="http://www.w3.org/2000/svg" width="620" height="'22 * row.0 + 20'" font-family="sans-serif" font-size="13">'
  call lineout chart, '<rect width="100%" height="100%" fill="white"/>'
  call lineout chart, '<text x="90" y="20">Times as fast as the peer, on a logarithmic scale</text>'
  do n = 2 to row.0
    top = 22 * n - 12
    width = max(1, RxCalcLog10(ratio.n) * 170 % 1)
    call lineout chart, '<text x="82" y="'top + 13'" text-anchor="end">'name.n'</text>' ||,
      '<rect x="90" y="'top'" width="'width'" height="17" fill="#36c"/>' ||,
      '<text x="'width + 96'" y="'top + 13'">'format(ratio.n, , 1)'</text>'
  end
  call lineout chart, '</svg>'
  return

::requires 'timing.rex'
