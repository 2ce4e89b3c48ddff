"""Sends COUNT requests to URL from THREADS threads, and prints how many milliseconds they took."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

import urllib3

url, count, threads = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
began = time.perf_counter()
pool = urllib3.PoolManager(maxsize=threads)
with ThreadPoolExecutor(threads) as executor:
    answers = list(executor.map(lambda n: pool.request("GET", f"{url}/{n}").json()["ok"], range(count)))
assert len(answers) == count and all(answers)
print((time.perf_counter() - began) * 1000)
