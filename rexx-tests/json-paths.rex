-- Reading and changing JSON by path, and the percent-encoding of URLs.

--- each type of value is read, and numbers keep their digits
doc = ' {"s": "a\n\u00e9\ud83d\ude00", "n": -1.50e+400, "t": true, "f": false, "z": null, "a": [ 1 , {} ] } '
say c2x(jsonget(doc, 's')) jsonget(doc, 'n') jsonget(doc, 't') jsonget(doc, 'f') '<'jsonget(doc, 'z')'>'
say jsonget(doc, 'a') jsonget(doc, 'a', 2) jsonget('EFBBBF'x || '7')
do i = 1 to jsonkeys(doc, 'k.'); call charout , k.i'='jsontype(doc, k.i)';'; end; say
--> 610AC3A9F09F9880 -1.50e+400 1 0 <>
--> [ 1 , {} ] {} 7
--> s=string;n=number;t=boolean;f=boolean;z=null;a=array;

--- a key is exact, however it is escaped
doc = '{"\u0061": 1, "A": 2, "": 3, "1": 4, "01": 5, "a\"]": 6}'
say jsonget(doc, 'a') jsonget(doc, 'A') jsonget(doc, '') jsonget(doc, 1) jsonget(doc, 01) jsonget(doc, 'a"]')
--> 1 2 3 4 5 6

--- a missing path has no type, and dropping it changes nothing
doc = '{"a": [1]}'
say '<'jsontype(doc, 'b')jsontype(doc, 'a', 0)jsontype(doc, 'a', 2)jsontype(doc, 'a', 'x')jsontype(doc, 'a', 1, 1)'>'
say jsondrop(doc, 'b', 'c') jsondrop(doc, 'a', 2)
--> <>
--> {"a": [1]} {"a": [1]}

--- an error names the step, and leaves the document in its variable
doc = '{"a": [1], "padding": "'copies('x', 99)'"}'; k.1 = 'kept'
call try "jsonget(doc, 'b')"
call try "jsonset(doc, 'a', 3, 'x')"
call try "jsonset(doc, 'a', 1, 'b', 'c', 'd', 'x')"
call try "jsonkeys(doc, 'k.', 'a')"
call try "jsonput(doc, 'a', '1, ""b"": 2')"
say length(doc) k.1; exit
try: signal on syntax; interpret 'doc =' arg(1)
syntax: parse value condition('D') with ': ' text; say rc text; return
--> 40 JSONGET argument 2 must be a key that the object has; found "b"
--> 40 JSONSET argument 3 must be an item's number from 1 to 2, which appends; found "3"
--> 40 JSONSET argument 4 must be a step into an array or object, but the value has the type number; found "b"
--> 40 JSONKEYS needs an object, but the value has the type array
--> 40 JSONPUT argument 3 must be JSON; found "1, "b": 2": trailing characters at line 1 column 2
--> 124 kept

--- bad JSON names its line and column, wherever the path leads
call try '[1,' || '0a'x || '"é", oops]'
call try '[1, "\ud83d"]'
call try '[1'
exit
try: signal on syntax; say jsonget(arg(1), 1)
syntax: parse value condition('D') with ' at ' place; say rc place; return
--> 40 line 2 column 6
--> 40 line 1 column 6
--> 40 line 1 column 3

--- nesting works up to its limit
doc = copies('[', 2500) || copies(']', 2500)
interpret 'say jsoncount(doc' copies(', 1', 2499)')'
say jsonput('{}', 'a', doc)
--> 0
--! 11.1

--- deep nesting is an error even off the path
say jsonget('[1,' copies('[', 100000) || copies(']', 100001), 1)
--! 11.1

--- the last of a repeated key is read and set, and all are dropped
doc = '{"a": 1, "b": 2, "a": 3, "c": 4, "a": 5}'
say jsonget(doc, 'a') jsoncount(doc) jsonput(doc, 'a', 6) jsondrop(doc, 'a')
do i = 1 to 20; doc = jsonput(doc, i, i); end
say jsonget(doc, 'a'); doc = jsondrop(doc, 'a'); say jsoncount(doc) jsonget(doc, 20) '<'jsontype(doc, 'a')'>'
--> 5 5 {"a": 1, "b": 2, "a": 3, "c": 4, "a": 6} {"b": 2, "c": 4}
--> 5
--> 22 20 <>

--- a new member is laid out like the one before it
doc = changestr('|', '{|  "a": 1,|  "b": 2|}', '0a'x)
say translate(jsonset(doc, 'c', 1, 'x'), '|', '0a'x) translate(jsondrop(doc, 'b'), '|', '0a'x)
say jsonset('1', 'x') jsonput('[ ]', 1, ' null ') jsondrop('[ 1 ]', 1)
--> {|  "a": 1,|  "b": 2,|  "c": {"1": "x"}|} {|  "a": 1|}
--> "x" [null ] []

--- an edit leaves a copy alone, and other changes to the string are seen
doc = '["'copies('x', 99)'", 1]'; say jsonget(doc, 2)
old = doc; doc = jsonput(doc, 1, 0); say jsonget(old, 2) length(jsonget(old, 1)) doc
old = insert('5,', old, 1); say jsoncount(old)
old = old || 'x'; say jsoncount(old)
--> 1
--> 1 99 [0, 1]
--> 3
--! 40

--- TEXT alters neither the data nor an escape
mark = 'CC83'x
doc = jsonset(text('{}'), 'a', '0a'x || mark || 'e' || mark)
say c2x(jsonget(doc, 'a')) stringtype(jsonset(text('{}'), 'a', 'é'))
--> 0ACC8365CC83 TEXT

--- JSONBUILD sees a variable that is exposed by itself
d.a = 1; call inner; exit
inner: procedure expose d.a; d.b = 2; say jsonbuild('d.'); return
--> {"A":1,"B":2}

--- every byte survives percent-encoding
all = xrange('00'x, 'FF'x); coded = urlencode(all)
say (urldecode(coded) == all) length(coded) urlencode("a-._~!*'() ") urldecode('%c3%A9+%2541')
say urldecode('%4g')
--> 1 636 a-._~%21%2A%27%28%29%20 é+%41
--! 40
