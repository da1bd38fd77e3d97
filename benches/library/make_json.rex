/* Usage: make_json.rex BYTES. Writes users.json, of about that size and the same at each run. */
numeric digits 12
cities = 'Köln Paris Lisboa Oslo Kraków Dublin Genève Madrid'
call random , , 7
doc = '{"users":[]}'
do id = 1 while length(doc) < argv(1)
  user = jsonput('{}', 'id', id)
  user = jsonset(user, 'name', 'User' random(1, 99999))
  user = jsonset(user, 'email', 'user'id'@example.org')
  user = jsonput(user, 'active', word('true false', random(1, 2)))
  user = jsonput(user, 'tags', left('["new","staff"', word(1 6 14, random(1, 3)))']')
  user = jsonset(user, 'address', 'city', word(cities, random(1, 8)))
  user = jsonput(user, 'address', 'floor', random(0, 30))
  doc = jsonput(doc, 'users', id, user)
end
call charout 'users.json', doc
