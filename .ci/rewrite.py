"""rewrite.py SEED < FILE: the file with its classifications merged, renumbered and shuffled, as SEED picks."""
import random
import re
import sys

seed = int(sys.argv[1])
lines = sys.stdin.read().splitlines()
instances = [line for line in lines if line.startswith("#")]
first = lines.index(instances[0])
head, tail = lines[:first], lines[first + len(instances):]

if seed % 2:
    merged = {}
    for line in list(instances):
        if found := re.fullmatch(r"(#\d+)=CLASSIFICATION_ASSIGNMENT\((#\d+),\((.*)\),(.*)\);", line):
            merged.setdefault((found[2], found[4]), (found[1], []))[1].append(found[3])
            instances.remove(line)
    for (assigned, role), (number, items) in merged.items():
        instances.append(f"{number}=CLASSIFICATION_ASSIGNMENT({assigned},({','.join(items)}),{role});")

if seed > 1:
    chance = random.Random(seed)
    numbers = chance.sample(range(1, 10**12), 10**4)
    instances = [re.sub(r"'[^']*'|#(\d+)", lambda m: f"#{numbers[int(m[1])]}" if m[1] else m[0], line) for line in instances]
    chance.shuffle(instances)

print("\n".join(head + instances + tail))
