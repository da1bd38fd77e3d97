/* Usage: cargo run --release -- benches/library/compare.rex [ROWS [RUNS]]
   Times CSVIN, STEMSORT, JSONGET and -n beside Python 3 and mawk, on a million rows (or 50 MB of
   JSON) and on a tenth of that.
   Each figure is the best of five runs. Those of -n and mawk include starting the process. */
parse source . . self
here = filespec('P', self)
ours = shellquote(qualify('/proc/self/exe'))
rows = word(argv(1) 1000000, 1); runs = word(argv(2) 5, 1)
scratch = SysTempFileName('/tmp/rexx-library-??????')
if SysMkDir(scratch) \= 0 then exit 1
do size = 1 to 2
  call SysMkDir scratch'/'size
  call chdir scratch'/'size
  address command ours script('make_data.rex') word(rows % 10 rows, size)
  address command ours script('make_json.rex') 50 * word(rows % 10 rows, size)
end

sort = ours script('sort_names.rex')
say '| Work | Peer | rexx, ms | Peer, ms | Ratio | At most | Time at ten times the size | The peer''s |'
say '|---|---|--:|--:|--:|--:|--:|--:|'
call compare 'CSVIN', ours script('csv_rows.rex'), "Python's `csv`", 'python3' script('csv_rows.py'), 1
call compare 'JSONGET', ours script('json_walk.rex'), "Python's `json`", 'python3' script('json_walk.py'), 1
call compare 'STEMSORT', sort, "Python's `sorted`", 'python3' script('sort_names.py'), 1
call compare 'STEMSORT by locale', sort 'locale de', 'STEMSORT', sort, 3, 'results differ'
call compare '`-n`, summing a column',,
  ours "--begin 't = 0' -n 't += word(line, 3)' --end 'say t' columns.txt",,
  'mawk', "mawk '{ t += $3 } END { print t }' columns.txt", 1.5
'rm -r' shellquote(scratch)
exit

script: return shellquote(here || arg(1))

/* The runs take turns, so that a busy moment does not fall on one alone. */
compare: procedure expose scratch runs
  parse arg work, command.1, peer, command.2, most, may_differ
  best. = 1e9
  do runs
    do size = 1 to 2
      call chdir scratch'/'size
      do who = 1 to 2
        call time 'R'
        address command command.who with output stem said.
        if rc \= 0 then do; say '|' work '|' peer '| failed:' command.who '|'; return; end
        parse value said.1 time('E') with answer.who seconds .
        best.size.who = min(best.size.who, seconds)
      end
    end
    if answer.1 \== answer.2 & may_differ == '' then do; say '|' work '|' peer '| the answers differ |'; return; end
  end
  say '|' work '|' peer '|' format(1000 * best.2.1, , 0) '|' format(1000 * best.2.2, , 0) '|',
    format(best.2.1 / best.2.2, , 2) '|' most '|' format(best.2.1 / best.1.1, , 1) '|',
    format(best.2.2 / best.1.2, , 1) '|'
  return
