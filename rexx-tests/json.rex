-- JSONBUILD writes what the program has done to a stem, or names the variable that is in doubt.

--- an assignment replaces null, and a new member is added
call jsonparse '{"name": "a", "note": null, "none": null}', 'd.'
d.note = 'hello'; d.extra = 5; say jsonbuild('d.')
--> {"name":"a","note":"hello","none":null,"EXTRA":5}

--- a string stays a string, and a stated type wins
call jsonparse '{"zip": "1", "n": 1, "x": "old", "ok": true, "list": 5}', 'd.'
d.zip = 10115; d.n = '+.50'; d.x.!type = 'null'; d.ok = 'false'
d.list.!type = 'array'; d.list.0 = 1; d.list.1 = 7
say jsonbuild('d.')
--> {"zip":"10115","n":0.50,"x":null,"ok":false,"list":[7]}

--- a value replaces an object, and members replace null
call jsonparse '{"a": {"b": 1}, "c": null, "e": []}', 'd.'
d.a = 'gone'; d.c.inner = 2; d.e.0 = 1; d.e.1.id = 3; say jsonbuild('d.')
--> {"a":"gone","c":{"INNER":2},"e":[{"ID":3}]}

--- a listed key gives a new member its spelling, and renames an old one
call jsonparse '{"a": 1, "b": 2}', 'd.'
d.!key.3 = 'newKey'; d.newkey = 3; d.!key.1 = 'first'; say jsonbuild('d.')
--> {"first":1,"b":2,"newKey":3}

--- DROP deletes a member or an item
call jsonparse '{"a": 1, "b": null, "c": [1, "x", 3], "e": {"f": 1}, "g": 2, "h": 3}', 'd.'
drop d.a d.b d.c.2 d.e.0 d.!key.5; say jsonbuild('d.')
--> {"c":[1,3],"h":3}

--- a lower count cuts an array or an object short
call jsonparse '{"a": [1, {"x": 2}], "b": 2}', 'd.'; d.a.0 = 1; d.0 = 1; say jsonbuild('d.')
--> {"a":[1]}

--- the stem functions move whole items of an array
call jsonparse '{"a": [{"n": 1}, "2", true, null, [5]]}', 'd.'
call SysStemDelete 'd.a.', 2; say jsonbuild('d.a.')
call SysStemInsert 'd.a.', 1, 'new'; say jsonbuild('d.a.')
call SysStemCopy 'd.a.', 'd.a.', 2, 6, 1; say jsonbuild('d.a.')
call jsonparse '["3", 1, true]', 's.'; call stemsort 's.', 'descending'; say jsonbuild('s.')
call SysStemSort 's.'; say jsonbuild('s.')
--> [{"n":1},true,null,[5]]
--> ["new",{"n":1},true,null,[5]]
--> ["new",{"n":1},true,null,[5],{"n":1}]
--> ["3",1,true]
--> [1,true,"3"]

--- JSON is built from nothing
d.name = 'Ann'; d.tags.0 = 2; d.tags.1 = 'x'; d.tags.2 = 2; d.home.city = 'Rome'
d.pair.1 = 1; d.pair.2 = 2; d.codes.404 = 1; d.codes.99 = 2; k = 'lower'; d.k = ''
say jsonbuild('d.')
--> {"CODES":{"99":2,"404":1},"HOME":{"CITY":"Rome"},"NAME":"Ann","PAIR":[1,2],"TAGS":["x",2],"lower":""}

--- JSON can be parsed into a member
call jsonparse '{"a": "[1]", "b": 2}', 'd.'
call jsonparse d.a, 'd.a'; call jsonparse '"x"', 'd.b'; call jsonparse '{"k": null}', 'd.c'
say jsonbuild('d.')
--> {"a":[1],"b":"x","C":{"k":null}}

--- the groups of a match are an array
call regexmatch '(a)(b)', 'ab', 'm.'; say jsonbuild('m.')
--> ["a","b"]

--- an edit that is in doubt names its variable
call try '{"n": 1}', "d.n = 'many'"
call try '{"s": "x"}', 'd.s.more = 1'
call try '[1]', 'd.2 = 2'
call try '[1]', 'd.0 = 2'
call try '[1]', 'd.name = 2'
call try '{"name": 1}', "k = 'name'; d.k = 2"
call try '[[1], [2]]', 'd.1 = d.2; d.0 = 1'
call try '{"secret": {"a": 1}}', 'drop d.secret'
call try '[1, [2]]', 'drop d.2.'
exit
try: procedure
  call jsonparse arg(1), 'd.'; interpret arg(2); signal on syntax; say jsonbuild('d.'); return
  syntax: say rc substr(condition('D'), pos('D.', condition('D'))); return
--> 40 D.N cannot be written as JSON, because its !TYPE is number and its value is not
--> 40 D.S cannot be written as JSON, because it has both a value and variables under it
--> 40 D.2 cannot be written as JSON, because it is past the end of its array: D.0 is 1
--> 40 D.2 cannot be written as JSON, because it has no value
--> 40 D.NAME cannot be written as JSON, because D. is an array and has no named members
--> 40 D.name cannot be written as JSON, because it repeats the key of a member whose tail is in upper case
--> 40 D.1 cannot be written as JSON, because it was assigned from an array or object, which has no value to copy
--> 40 D.SECRET cannot be written as JSON, because it was dropped but its content was not: drop D.SECRET.0 too
--> 40 D.2 cannot be written as JSON, because it was dropped but its content was not: drop D.2.0 too

--- a variable that has no place in the JSON is named
call try "ip = '10.0.0.1'; d.ip = 7"
call try 'd.0 = 1; d.1 = 1; d.2.x = 2'
call try "d.!type = 'object'; d.a = 1; d.0 = 5"
call try "d.a = 1; d.!key.x = 5"
call try "d.a = 1; d.a.!type = 'null'"
call try "call jsonparse '[[1]]', 'd.'; drop d.1.0; d.1.x = 2"
exit
try: procedure
  interpret arg(1); signal on syntax; say jsonbuild('d.'); return
  syntax: say rc substr(condition('D'), pos('D.', condition('D'))); return
--> 40 D.10.0.0.1 cannot be written as JSON, because a 0 in a tail stands for a count, which has nothing under it
--> 40 D.2.X cannot be written as JSON, because it is past the end of its array: D.0 is 1
--> 40 D.0 cannot be written as JSON, because a 0 in a tail stands for a count, and this one counts nothing
--> 40 D.!KEY.X cannot be written as JSON, because a part of its tail that starts with ! is reserved for the layout
--> 40 D.A cannot be written as JSON, because its !TYPE or !VALUE says that it is something else
--> 40 D.1.X cannot be written as JSON, because it is in an array or object that has been deleted, cut short or replaced

--- FLAT takes each whole tail as a key
hits. = 0; ip = '10.0.0.1'; hits.ip += 7; hits.0 = 'a"'; hits.10 = 1; hits.9 = 2; hits.!type = 'x'
say jsonbuild('hits.', , 'flat') jsonbuild('hits.10.', , 'FLAT') jsonbuild('none.', 1, 'flat')
say jsonbuild('hits.10.', 1, 'flat')
--> {"0":"a\"","9":2,"10":1,"!TYPE":"x","10.0.0.1":7} {"0.0.1":7} {}
--> {
-->  "0.0.1": 7
--> }

--- an unknown option is refused
a.1 = 1; say jsonbuild('a.', , 'deep')
--! 40

--- fields called !POS and !LEN are members outside a match
p.!pos = 1; p.!len = 2; say jsonbuild('p.')
--> {"!LEN":2,"!POS":1}

--- an item is built, and replaced, without its neighbours
call jsonparse '{"a": [{"x": [[1, 2]]}, {"x": 3, "2": {"y": 4}}], "b": [5, {"z": 6}]}', 'd.'
say jsonbuild('d.a.1.') jsonbuild('d.a.2.') jsonbuild('d.a.1.x.1.') jsonbuild('d.b.2.')
call jsonparse '[7]', 'd.a.2.'
say jsonbuild('d.')
--> {"x":[[1,2]]} {"x":3,"2":{"y":4}} [1,2] {"z":6}
--> {"a":[{"x":[[1,2]]},[7]],"b":[5,{"z":6}]}

--- items move in a stem that has a default
d. = ''; call jsonparse '[1, {"x": 1}, {"y": 2}]', 'd.a.'; call SysStemDelete 'd.a.', 1; say jsonbuild('d.a.')
--> [{"x":1},{"y":2}]

--- a field that starts with ! is a member like any other
p.!name = 'Ann'; p.!len = 7; p.!key = 'k'; say jsonbuild('p.')
call jsonparse '{"a": 1}', 'd.'; d.!seen = 1; say jsonbuild('d.')
--> {"!KEY":"k","!LEN":7,"!NAME":"Ann"}
--> {"a":1,"!SEEN":1}

--- a DROP does not count against what takes that place later
call jsonparse '{"a": {"x": 1}, "l": [1, [2]], "n": 1, "z": []}', 'd.'
drop d.a d.l.1 d.n d.z d.z.0
call jsonparse '[3]', 'd.a.'; call SysStemDelete 'd.l.', 1; d.n.y = 4; say jsonbuild('d.')
e. = ''; call jsonparse '[1]', 'e.x.'; call jsonparse '[[1]]', 'e.x.'; say jsonbuild('e.x.')
--> {"a":[3],"l":[[2]],"n":{"Y":4}}
--> [[1]]
