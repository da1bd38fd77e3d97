"""The twin of json_walk.rex."""

import json
import time


def checksum() -> int:
    with open("users.json", encoding="utf-8") as file:
        doc = json.load(file)
    total: int = 0
    for user in doc["users"]:
        total += user["id"] + user["active"]
        total += len(user["name"]) + len(user["email"])
        for tag in user["tags"]:
            total += len(tag)
        if user["address"]["city"] == "Köln":
            total += 1
        total += user["address"]["floor"]
    return total


start: float = time.perf_counter()
print(checksum(), f"{time.perf_counter() - start:.6f}")
