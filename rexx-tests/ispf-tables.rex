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
