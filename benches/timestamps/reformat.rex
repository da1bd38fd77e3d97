/* Usage: reformat.rex FILE [PATTERN]
   Reads a timestamp from each line, and writes it in Berlin's time. Says a digest of the results. */
file = argv(1); pattern = argv(2)
results = ''
do while lines(file) > 0
  time = linein(file)
  if pattern \== '' then time = timeparse(time, pattern)
  results ||= timeformat(time, '%d.%m.%Y %H:%M:%S', 'Europe/Berlin')
end
say lower(digest(results, 'SHA256'))
