/* A nightly job: compresses the logs, deletes old archives, and reports to an API.

   Usage: API_TOKEN=... rexx nightly.rex CONFIG

   CONFIG is a JSON file such as this:
     {"logs": "/var/log/shop", "archive": "/var/backups/shop", "keepDays": 30,
      "zone": "Europe/Berlin", "site": "Köln shop", "api": "https://ops.example.org"} */
numeric digits 18                                  /* a total of bytes can pass nine digits */
trace off                                          /* a failed command is reported below */
token = value('API_TOKEN', , 'ENVIRONMENT')
if argv() \= 1 | token == '' then call fail 'usage: API_TOKEN=... rexx nightly.rex CONFIG'
config = readfile(argv(1))
archive = jsonget(config, 'archive')
zone = jsonget(config, 'zone')
started = now(zone)
expiry = timeadd(started, '-'jsonget(config, 'keepDays') 'days', zone)

report = jsonset('{}', 'started', started)
report = jsonput(report, 'rotated', rotate(jsonget(config, 'logs'), archive, started))
report = jsonput(report, 'deleted', prune(archive, timeformat(expiry, '%F')))
call writefile archive'/report.json', report || '0a'x, 'MODE 600'

url = jsonget(config, 'api')'/sites/'urlencode(jsonget(config, 'site'))'/reports'
say 'Filed report' jsonget(post(url, token, report), 'id')
exit 0

/* Moves each log to the archive's folder for the day, and compresses it. Returns a JSON array. */
rotate: procedure
  parse arg logs, archive, time
  folder = archive'/'timeformat(time, '%F')
  call makedir folder
  call filemode folder, 700
  if SysFileTree(logs'/*.log', 'log.', 'FO') \= 0 then call fail 'cannot list' logs
  call stemsort 'log.'
  rotated = '[]'
  do i = 1 to log.0
    name = filespec('N', log.i)
    moved = folder'/'name'.'timeformat(time, '%H%M%S')
    if SysFileMove(log.i, moved) \= 0 then call fail 'cannot move' log.i
    rotated = jsonset(rotated, i, 'name', name)
    rotated = jsonput(rotated, i, 'bytes', stream(moved, 'C', 'QUERY SIZE'))
    address system 'gzip --' shellquote(moved) with timeout 600
    if rc \= 0 then call fail 'cannot compress' moved
  end
  return rotated

/* Deletes the archive's folders for the days before a date. Returns a JSON array of those days. */
prune: procedure
  parse arg archive, first_kept
  if SysFileTree(archive'/*', 'folder.', 'DO') \= 0 then call fail 'cannot list' archive
  call stemsort 'folder.'
  deleted = '[]'
  do i = 1 to folder.0
    day = filespec('N', folder.i)
    if \regexmatch('^\d{4}-\d\d-\d\d$', day) | day >>= first_kept then iterate
    call removetree folder.i
    deleted = jsonset(deleted, jsoncount(deleted) + 1, day)
  end
  return deleted

/* Posts JSON, and returns the reply. The token goes in a private file, since other users can see
   a command line. */
post: procedure
  parse arg url, token, request.1
  request.0 = 1
  scratch = tempdir()
  call writefile scratch'/headers', 'Authorization: Bearer' token || '0a'x
  address system 'curl --silent --show-error --fail --json @-',
    '--header' shellquote('@'scratch'/headers') '--output' shellquote(scratch'/reply'),
    '--url' shellquote(url) with input stem request. timeout 60
  if rc \= 0 then call fail 'cannot post the report to' url
  return readfile(scratch'/reply')

fail:
  call lineout 'stderr', 'nightly:' arg(1)
  exit 1
