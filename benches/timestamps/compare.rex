/* Usage: cargo run --release -- benches/timestamps/compare.rex [COUNT [RUNS]]
   Times parsing and reformatting a million timestamps beside Python 3, and a tenth as many.
   Each figure is the best of three runs, and includes starting the process. */
parse source . . self
here = filespec('P', self)
count = word(argv(1) 1000000, 1); runs = word(argv(2) 3, 1)
command.1 = shellquote(qualify('/proc/self/exe')) shellquote(here'reformat.rex')
command.2 = 'python3' shellquote(here'reformat.py')

say '| Timestamps | rexx, ms | Python, ms | Ratio | At most | Time at ten times the size | Python''s |'
say '|---|--:|--:|--:|--:|--:|--:|'
call compare 'RFC 3339', ''
call compare 'A web server''s, by a pattern', '%d/%b/%Y:%H:%M:%S %z'
exit

/* The runs take turns, so that a busy moment does not fall on one alone. */
compare: procedure expose command. count runs
  parse arg title, pattern
  file.1 = timestamps(count % 10, pattern); file.2 = timestamps(count, pattern)
  best. = 1e9
  do runs
    do size = 1 to 2
      do who = 1 to 2
        call time 'R'
        address command command.who shellquote(file.size) shellquote(pattern) with output stem said.
        best.size.who = min(best.size.who, time('E'))
        if rc \= 0 then do; say '|' title '| failed:' command.who '|'; return; end
        answer.who = said.1
      end
      if answer.1 \== answer.2 then do; say '|' title '| the answers differ |'; return; end
    end
  end
  say '|' title '|' format(1000 * best.2.1, , 0) '|' format(1000 * best.2.2, , 0) '|',
    format(best.2.1 / best.2.2, , 2) '| 1 |' format(best.2.1 / best.1.1, , 1) '|',
    format(best.2.2 / best.1.2, , 1) '|'
  return

/* Makes a file of timestamps that are some minutes apart, and returns its name. */
timestamps: procedure
  parse arg count, pattern
  file = tempdir()'/timestamps.txt'
  time = '2015-01-01T00:00:00Z'
  do count
    time = timeadd(time, '397 seconds', 'America/New_York')
    if pattern == '' then call lineout file, time
    else call lineout file, timeformat(time, pattern)
  end
  call lineout file
  return file
