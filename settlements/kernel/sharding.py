"""Dividing work into shards of about equal size."""

import math
from collections.abc import Mapping
from typing import TypeVar

K = TypeVar("K")


def deal(sizes: Mapping[K, int], shard_size: int) -> list[list[K]]:
    """The keys, in enough groups to average `shard_size` or less. There is always at least one group.

    The largest are assigned first, each to the group with the least so far.
    """
    count = min(math.ceil(sum(sizes.values()) / shard_size), len(sizes))
    if count <= 1:
        return [list(sizes)]
    groups: list[list[K]] = [[] for _ in range(count)]
    loads = [(0, 0)] * count  # of equal groups, the one with fewer keys is the lighter
    for key in sorted(sizes, key=lambda key: -sizes[key]):
        lightest = loads.index(min(loads))
        groups[lightest].append(key)
        loads[lightest] = (loads[lightest][0] + sizes[key], len(groups[lightest]))
    return groups
