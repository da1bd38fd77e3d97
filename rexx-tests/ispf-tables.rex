-- The order of ISPF tables, and searches in them.

--- a search compares characters, whatever the sort
address ispexec; 'TBCREATE T NAMES(SIZE) NOWRITE'
do size = 8 to 12 by 2; 'TBADD T'; end; 'TBSORT T FIELDS(SIZE,N,A)'
size = 2; 'TBSCAN T ARGLIST(SIZE) CONDLIST(LT)'; say rc size
size = '8.0'; 'TBTOP T'; 'TBSCAN T ARGLIST(SIZE)'; say rc
size = '1*  '; 'TBSCAN T ARGLIST(SIZE) PREVIOUS'; say rc size
--> 0 10
--> 8
--> 0 12

--- rows keep their places through many insertions and deletions
address ispexec; 'TBCREATE T KEYS(K) NOWRITE'; 'TBSORT T FIELDS(K,N,A)'; has. = 0; call random , , 7
do 1500
  k = random(1, 300)
  if has.k then 'TBDELETE T'; else 'TBADD T ORDER'
  if rc \= 0 then say 'failed for' k
  has.k = \has.k
end
count = 0
do k = 1 to 300
  count = count + has.k; 'TBGET T POSITION(AT)'
  if at \= count * has.k then say k 'is at' at
end
'TBSORT T FIELDS(K,N,D)'; any = ''; seen = 0; last = 0
do forever
  'TBSCAN T ARGLIST(ANY) PREVIOUS'; if rc \= 0 then leave
  if k <= last then say k 'follows' last
  last = k; seen = seen + 1
end
say (count > 100) (seen = count)
--> 1 1

--- a numeric order refuses other values, and lasts only while ORDER is given
address ispexec; 'CONTROL ERRORS RETURN'; 'TBCREATE T KEYS(K) NAMES(N) NOWRITE'
k = 'a'; n = 3; 'TBADD T'; k = 'b'; n = ''; 'TBADD T'; 'TBSORT T FIELDS(N,N,D,K,B)'; say rc
n = 'many'; 'TBMOD T ORDER'; say rc; 'TBGET T'; say '['n']'; n = 'many'; 'TBPUT T ORDER'; say rc
k = 'c'; 'TBADD T ORDER'; say rc; 'TBQUERY T ROWNUM(ROWS) SORTFLDS(BY)'; say rows + 0 by
k = 'a'; n = 3; 'TBMOD T'; 'TBQUERY T SORTFLDS(BY)'; say '['by']'
n = 'many'; 'TBMOD T'; 'TBSORT T FIELDS(N,N)'; say rc
--> 0
--> 16
--> []
--> 16
--> 16
--> 2 N,N,D,K,B,A
--> []
--> 16
