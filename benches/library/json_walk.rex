/* Reads every value of users.json by its path. Says a checksum, and how many seconds that took. */
numeric digits 15
call time 'R'
doc = charin('users.json', 1, chars('users.json'))
sum = 0
do i = 1 to jsoncount(doc, 'users')
  sum += jsonget(doc, 'users', i, 'id') + jsonget(doc, 'users', i, 'active')
  sum += length(jsonget(doc, 'users', i, 'name')) + length(jsonget(doc, 'users', i, 'email'))
  do j = 1 to jsoncount(doc, 'users', i, 'tags')
    sum += length(jsonget(doc, 'users', i, 'tags', j))
  end
  if jsonget(doc, 'users', i, 'address', 'city') == 'Köln' then sum += 1
  sum += jsonget(doc, 'users', i, 'address', 'floor')
end
say sum time('E')
