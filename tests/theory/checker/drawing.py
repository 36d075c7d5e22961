"""Random schedules from the grammar, and what the oracle has against a result."""

from fractions import Fraction as F

from .oracle import CONTEXTS, Schedule

NUMBERS = [F(1), F(1), F(2), F(3), F(1, 2), F(1, 10), F(5), F(3, 2), F(10), F(1, 100)]
POWERS = [F(-2), F(-1), F(-1, 2), F(1, 2), F(1, 3), F(3, 10), F(3, 2), F(2), F(3)]
LIMITS = {"C4", "C5", "G3"}


def typical(random, depth, discrete):
    """Positive, as schedules are meant to be."""
    c, n = random.choice(NUMBERS), random.choice(POWERS)
    if not depth:
        geometric = [("c^x", random.choice([F(1, 2), F(101, 100)])), ("+", F(2), ("c^x", F(-1)))]
        return random.choice([c, "x", "x", ("^", "x", n), ("*", c, "x"), *geometric * discrete])
    u, v = (typical(random, random.randrange(depth), discrete) for _ in range(2))
    return random.choice(
        [
            *[(op, u, v) for op in "+++**/"],
            ("^", u, n),
            ("log", ("+", F(1), u)),
            ("exp", ("*", random.choice([F(-1), F(-1), F(1, 10)]), u)),
            ("-", F(1), ("exp", ("*", F(-1), u))),
            (random.choice(["tanh", "atan"]), u),
            ("+", F(1) + c, (random.choice(["sin", "cos"]), u)),
        ]
    )


def wild(random, depth, discrete):
    """Any expression at all: many have poles, or change sign."""
    if not depth:
        return typical(random, 0, discrete)
    u, v = (wild(random, random.randrange(depth), discrete) for _ in range(2))
    name = random.choice(["exp", "log", "sin", "cos", "tanh", "atan"])
    return random.choice(
        [*[(op, u, v) for op in "+-*/"], ("^", u, random.choice(POWERS)), (name, u)]
    )


def draw(random, kind):
    discrete = random.random() < 0.35
    beta = random.choice([F(0), random.choice(NUMBERS), *[kind(random, 2, discrete)] * 2])
    alpha = random.choice([F(2), F(3), F(33, 10), F(7, 2), F(4), F(4), F(5), F(6), F(10)])
    start = random.choice([F(1), F(1), F(2), F(10), F(3) if discrete else F(1, 2)])
    h = random.choice([F(1), F(1, 10)])
    return Schedule(
        discrete, alpha, beta, kind(random, random.choice([1, 2, 3]), discrete), start, h
    )


def samples(schedule, start, random):
    near = [start + F(random.randrange(1, 4000), 100) for _ in range(25)]
    far = [start + F(round(10 ** random.uniform(1, 8)), 7) for _ in range(15)]
    close = [start * (1 + F(1, 10**j)) for j in (1, 2, 4, 9)]
    points = [*near, *far, *close, *(start + 10**j for j in (0, 12, 30, 60))]
    return [-(-point // 1) for point in points] if schedule.discrete else points


def objections(schedule, result, random):
    """Each way in which evaluation contradicts a verdict, a threshold, a witness or an ε."""
    starts = {F(c.start_bounds[1]) for c in result.conditions.values() if c.start_bounds}
    points = {p for start in {schedule.start, *starts} for p in samples(schedule, start, random)}
    values = {point: schedule.at(point) for point in sorted({schedule.start, *starts, *points})}
    for name, condition in result.conditions.items():
        seen = {point: sides[name] for point, sides in values.items() if name in sides}
        if name in LIMITS:
            yield from _against_limit(schedule, name, condition)
        elif seen and condition.verdict != "unknown":
            yield from _against_inequality(schedule, name, condition, seen)


def _against_inequality(schedule, name, condition, seen):
    good = F(condition.start_bounds[1]) if condition.start_bounds else schedule.start
    open_end = condition.verdict == "eventually" and not schedule.discrete
    for point, (margin, weight) in seen.items() if condition.verdict != "fails" else ():
        if (point > good or (point == good and not open_end)) and margin < 0 <= weight:
            yield f"{name} {condition.verdict}, but is false at {point}"
        # The float ε is at most the proved one; 1e-18 is above the oracle's 20 agreed digits.
        slack = condition.epsilon and margin - condition.epsilon * weight * (
            1 - CONTEXTS[0].mpf(1e-18)
        )
        # Two precisions also agree on a margin of 0 when all that is left of it is below both.
        resolved = margin or weight > CONTEXTS[0].eps
        if slack and resolved and weight > 0 > slack and point >= F(condition.epsilon_from):
            yield f"{name}: ε = {condition.epsilon} is too large at {point}"
    if (witness := _rational(condition.witness)) is not None:
        sides = schedule.at(witness).get(name)
        if witness < schedule.start or (sides and sides[0] > 0):
            yield f"{name} is not false at its witness {witness}"
    # Under a negative weight a large ε can make up for the margin, which then marks no threshold.
    if condition.verdict == "eventually" and all(weight >= 0 for _, weight in seen.values()):
        before = good - 1 if schedule.discrete else F(condition.start_bounds[0])
        sides = schedule.at(before).get(name)
        if before < schedule.start - F(1, 10**20) or (schedule.discrete and sides and sides[0] > 0):
            yield f"{name} holds before its threshold"
        # The threshold is enclosed to 80 bits, so its margin is far below that at 20 bits from it.
        later = schedule.at(good * (1 + F(1, 2**20))).get(name) if not schedule.discrete else None
        if sides and later and abs(sides[0]) > abs(later[0]) / 2:
            yield f"{name}: the margin has no zero at the threshold"


def late_points(schedule):
    return [10**j + i for j in (3, 6, 12, 25, 50, 65) for i in range(12)] + [
        7**j for j in range(20, 400, 3)
    ]


def _against_limit(schedule, name, condition):
    """A limit cannot be sampled. A quotient that grows through 1e6 and on to 1e9 is taken as proof
    against "holds", and one that falls likewise against "fails"."""
    pairs = [[schedule.at(10**j + i).get(name) for i in range(3)] for j in (20, 60)]
    if "denominator is 0" in condition.summary:
        return  # The quotient has poles arbitrarily late, and samples fall between them.
    if all(pair and pair[1] for row in pairs for pair in row):
        early, late = (max(abs(top / bottom) for top, bottom in row) for row in pairs)
        if condition.verdict == "holds" and late > 1e9 and late > 1e3 * early:
            yield f"{name} holds, but its quotient grows"
        if condition.verdict == "fails" and late < 1e-9 and late < early / 1e3:
            yield f"{name} fails, but its quotient falls"


def unconfirmed_failures(schedule, result):
    """Plain inequalities said to fail from every start, with no violation at any late sample."""
    names = [n for n, c in result.conditions.items() if c.verdict == "fails"]
    names = set(names) & {"C1", "C2", "G1", "G2", "beta>=0", "b>=0", "beta_nondecreasing"}
    seen = set()
    for point in late_points(schedule)[12:] if names else ():
        sides = schedule.at(point)
        seen |= {name for name in names if name in sides and sides[name][0] > 0}
        names -= {name for name in names if name in sides and sides[name][0] <= 0}
        if not names:
            break
    return names & seen


def _rational(text):
    try:
        return F(text)
    except (TypeError, ValueError):
        return None
