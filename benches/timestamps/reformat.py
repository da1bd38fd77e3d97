"""Does the work of reformat.rex in Python."""

import hashlib
import sys
from datetime import datetime
from zoneinfo import ZoneInfo

pattern: str = sys.argv[2] if len(sys.argv) > 2 else ""
berlin: ZoneInfo = ZoneInfo("Europe/Berlin")
results: list[str] = []
with open(sys.argv[1], encoding="ascii") as file:
    for line in file:
        text: str = line.rstrip()
        time: datetime = datetime.strptime(text, pattern) if pattern else datetime.fromisoformat(text)
        results.append(time.astimezone(berlin).strftime("%d.%m.%Y %H:%M:%S"))
print(hashlib.sha256("".join(results).encode()).hexdigest())
