/* Usage: cargo run --release -- benches/compare.rex PEER [CHART.svg]
   Times each workload here, under -u, and in the interpreter PEER, and prints a table. */
parse source . . self
here = filespec('P', self)
ours = qualify('/proc/self/exe')
peer = argv(1); chart = argv(2)
if peer == '' then do; call lineout 'stderr', 'Name the interpreter to compare with.'; exit 2; end
if chart \== '' then chart = qualify(chart)

scratch = SysTempFileName('/tmp/rexx-bench-??????')
if SysMkDir(scratch) \= 0 | chdir(scratch) \= 0 then exit 1
call RegStemRead here'targets.tsv', 'row.'
say '| Workload | rexx, ms | Peer, ms | Times as fast | Target | Time under `-u` |'
say '|---|--:|--:|--:|--:|--:|'
do n = 2 to row.0
  parse var row.n name.n target
  parse value best_times(name.n) with plain unicode other
  ratio.n = other / plain
  say '|' name.n '|' format(1000 * plain, , 1) '|' format(1000 * other, , 1) '|' format(ratio.n, , 1) '|' target,
    '|' format(unicode / plain, , 2) '|'
end
'rm -r' shellquote(scratch)
if chart \== '' then call draw
exit

/* The three take turns, so that a busy moment does not fall on one alone. */
best_times: procedure expose here ours peer
  parse arg name
  command.1 = shellquote(ours); command.2 = command.1 '-u'; command.3 = shellquote(peer)
  call RegStemRead here || name'.out', 'wanted.'
  best. = 1e9
  do 15 + 85 * (name == 'startup')
    do who = 1 to 3
      call time 'R'
      address command command.who shellquote(here || name'.rex') with output stem got.
      best.who = min(best.who, time('E'))
      do line = 0 to wanted.0
        if got.line \== wanted.line then do; call lineout 'stderr', name': wrong output from' command.who; exit 1; end
      end
    end
  end
  return best.1 best.2 best.3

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
