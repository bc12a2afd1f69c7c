"""Plants for tests: variations on July, and random small ones."""

from dataclasses import replace

from hypothesis import strategies as st

from ovens_xl import Downtime, InputError, Oven, Period, Pin, Problem, Product, case_study


def july(orders=None, **changes):
    case = case_study()
    period = case.periods[0]
    if orders is not None:
        period = replace(period, orders=dict(zip(case.product, orders, strict=True)))
    return replace(case, periods=[period], **changes)


def with_products(problem, field, values):
    return replace(problem, products=[replace(p, **{field: v}) for p, v in zip(problem.products, values, strict=True)])


def raised(problem, product, units):
    period = problem.periods[0]
    orders = {**period.orders, product: period.orders.get(product, 0) + units}
    return replace(problem, periods=[replace(period, orders=orders)])


@st.composite
def plants(draw, most_products=4, most_ovens=3, most_cycles=4, most_capacity=5, rules=False, priorities=False):
    """One period, loaded to anywhere between nothing and a little more than fits."""
    names = [f"P{n}" for n in range(draw(st.integers(2, most_products)))]
    products = [
        Product(
            name,
            draw(st.sampled_from([1, 7, 10])),
            priority=draw(st.sampled_from([None, 1, 2])) if priorities else None,
            mix_group=draw(st.sampled_from(["", "", "hot"])) if rules else "",
        )
        for name in names
    ]
    ovens = [
        Oven(
            f"O{n}",
            draw(st.integers(2, most_capacity)),
            draw(st.integers(max(1, most_cycles - 2), most_cycles)),
            [name for name in names if draw(st.integers(0, 3)) < 3],
        )
        for n in range(draw(st.integers(1, most_ovens)))
    ]
    share = max(1, round(1.2 * sum(oven.magazines * oven.max_cycles for oven in ovens) / len(names)))
    orders = {
        p.name: max(0, draw(st.integers(0, share)) * p.units_per_magazine - draw(st.integers(0, 1))) for p in products
    }
    problem = Problem(products, ovens, [Period("Day", orders, draw(st.integers(1, 6)))])
    for _ in range(draw(st.integers(0, 3)) if rules else 0):
        oven = draw(st.sampled_from(ovens))
        cycle = draw(st.integers(1, oven.max_cycles))
        pin = Pin(
            "Day", oven.name, cycle, draw(st.sampled_from(names)), draw(st.integers(1, 2)), draw(st.integers(0, 3)) == 3
        )
        try:
            if draw(st.integers(0, 2)) == 2:
                problem = replace(problem, downtime=[*problem.downtime, Downtime(None, oven.name, cycle, cycle)])
            elif (oven.name, cycle) not in {(other.oven, other.cycle) for other in problem.pins}:
                problem = replace(problem, pins=[*problem.pins, pin])
        except InputError:
            continue
    return problem
