import statistics
import threading
import time


def milliseconds(work, tries):
    times = []
    for _ in range(tries):
        started = time.perf_counter()
        answer = work()
        times.append(1e3 * (time.perf_counter() - started))
    return statistics.median(times), answer


class PeakMemory:
    """The largest resident size of a process while the block runs."""

    def __init__(self, process):
        self._process, self._done, self.megabytes = process, threading.Event(), 0.0
        self._thread = threading.Thread(target=self._sample)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._done.set()
        self._thread.join()

    def _sample(self):
        while not self._done.wait(0.01):
            self.megabytes = max(self.megabytes, self._process.memory_info().rss / 1e6)
