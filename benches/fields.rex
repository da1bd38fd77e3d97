/* Usage: cargo run --release -- benches/fields.rex
   Times -F and mawk as they sum a column, and prints a table. We may take 1.2 times as long as
   mawk, and ten times the lines should take ten times as long. */
ours = this_interpreter()
scratch = enter_scratch()
call putenv 'LC_ALL=C'

say '| Separator | Lines | `-F`, ms | mawk, ms | Ratio |'
say '|---|--:|--:|--:|--:|'
call compare 'comma', ','
call compare 'blanks', ' '
'rm -r' shellquote(scratch)
exit

compare: procedure expose ours
  parse arg name, separator
  do n = 1 to 200000
    row = n 'user'n // 977 n // 97 '2024-05-'right(n // 28 + 1, 2, 0) 'node-'n // 13 'GET' 200
    call lineout 'small', translate(row, separator, ' ')
  end
  call lineout 'small'
  'cat' copies('small ', 10) '> large'
  option = '-F' shellquote(separator)
  do size = 1 to 2
    file = word('small large', size)
    parse value best_times(5, , ours option "--begin 't = 0' -n 't += f.3' --end 'say t'" file,,
      'mawk' option "'{ t += $3 } END { print t }'" file) with rexx mawk
    say '|' name '|' word('200,000 2,000,000', size) '|' ms(rexx) '|' ms(mawk) '|' format(rexx / mawk, , 2) '|'
  end
  'rm small large'
  return

::requires 'timing.rex'
