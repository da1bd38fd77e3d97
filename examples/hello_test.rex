/* The tests of hello.rex. Run them with: rexx --test examples */

::routine test_greets_the_world_by_default
  call assertequal 'Hello, world!', line_of_output(1)

::routine test_greets_by_name
  call assertequal 'Hello, Ada Lovelace!', line_of_output(1, 'Ada Lovelace')

::routine test_arithmetic_is_exact
  call assertequal '2 ** 100 is 1267650600228229401496703205376', line_of_output(2)
  call assertequal '0.1 + 0.2 is 0.3', line_of_output(3)

/* Runs hello.rex with an argument, and returns one line of what it prints. */
::routine line_of_output
  parse arg number, argument
  parse source . . this_file
  script = filespec('D', this_file) || filespec('P', this_file) || 'hello.rex'
  address system 'rexx' shellquote(script) argument with output stem line.
  call assertequal 0, rc
  return line.number
