"""Align two networks by growing outwards from pairs of hubs and sequence hits."""

import argparse
import heapq
from collections import Counter, defaultdict

Network = dict[str, set[str]]
Pair = tuple[str, str]


def read_network(path: str) -> Network:
    neighbors: Network = defaultdict(set)
    with open(path) as lines:
        for u, v in map(str.split, lines):
            neighbors[u].add(v)
            neighbors[v].add(u)
    return neighbors


def read_sequence(path: str) -> dict[Pair, float]:
    with open(path) as lines:
        return {(u, v): float(value) for u, v, value in map(str.split, lines)}


def hubs(network: Network, count: int) -> list[str]:
    return sorted(network, key=lambda u: (-len(network[u]), u))[:count]


def align(a: Network, b: Network, sequence: dict[Pair, float], theta: float, seeds: int) -> list[Pair]:
    votes: Counter[Pair] = Counter()  # edges that aligning a pair would conserve

    def entry(u: str, v: str) -> tuple[float, str, str]:
        topology = (votes[u, v] + 1) / (max(len(a[u]), len(b[v])) + 1)
        return -theta * topology - (1 - theta) * sequence.get((u, v), 0), u, v

    queue = [entry(u, v) for u, v in [*zip(hubs(a, seeds), hubs(b, seeds)), *sequence]]
    heapq.heapify(queue)
    pairs: list[Pair] = []
    taken: set[str] = set()  # names are unique across the networks
    while queue:
        _, u, v = heapq.heappop(queue)
        if u in taken or v in taken:
            continue
        taken.update((u, v))
        pairs.append((u, v))
        for x in a[u] - taken:
            for y in b[v] - taken:
                votes[x, y] += 1
                heapq.heappush(queue, entry(x, y))
    return pairs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network1")
    parser.add_argument("network2")
    parser.add_argument("output")
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--sequence")
    parser.add_argument("--theta", type=float, default=1)
    args = parser.parse_args()
    sequence = read_sequence(args.sequence) if args.sequence else {}
    pairs = align(read_network(args.network1), read_network(args.network2), sequence, args.theta, args.seeds)
    with open(args.output, "w") as out:
        out.writelines(f"{u}\t{v}\n" for u, v in pairs)


if __name__ == "__main__":
    main()
