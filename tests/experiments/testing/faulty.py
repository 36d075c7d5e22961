"""The catalogue of faulty solvers. Each is a correct solver's source with one slip in it."""

import inspect
from typing import NamedTuple

from . import correct


class Fault(NamedTuple):
    scheme: str
    edits: dict[str, str]
    kind: str = "recurrence"
    breaks_guarantee: bool = True
    """Whether the guarantees alone catch it on the quick profile."""
    cause: str = ""
    """Words that the failure must contain."""

    def solver(self):
        source = inspect.getsource(getattr(correct, self.scheme))
        for old, new in self.edits.items():
            assert source.count(old) == 1, old
            source = source.replace(old, new)
        namespace = dict(vars(correct))
        exec(source, namespace)
        return namespace[self.scheme]


COUNTER, START = "range(1, steps + 1)", "x_prev, x, out = x0, x1, []"
DAMPING, MOMENTUM, LAST = "beta * math.sqrt(s)", "(1 - alpha / k)", "d / k * g_prev"
STEP, KEEP = "y - s * grad(y)", "out.append(x)"
FROM_TWO = {COUNTER: "range(2, steps + 2)"}


def slip(old, new, **expected):
    return Fault("igahd", {old: new}, **expected)


def subtle(old, new, **expected):
    return slip(old, new, breaks_guarantee=False, **expected)


def unusable(old, new, cause):
    return slip(old, new, kind="output", cause=cause)


FAULTS = {
    "counter from 2": Fault("igahd", FROM_TWO, cause="off by one"),
    "β for β√s": slip(DAMPING, "beta", cause="β stands where β√s belongs"),
    "βs for β√s": slip(DAMPING, "beta * s", cause="βs stands"),
    "∇f(x_k) in the last term": slip(LAST, "d / k * g", cause="printed in Section 5"),
    "last term missing": slip(LAST, "0", cause="is missing"),
    "damping with the wrong sign": slip(DAMPING, f"-{DAMPING}", cause="wrong sign"),
    "momentum k/(k + α)": slip(MOMENTUM, "k / (k + alpha)", cause="as in IPAHD"),
    "momentum clipped at 0": subtle(MOMENTUM, "max(1 - alpha / k, 0)", cause="clipped"),
    "gradient step from ∇f(x_k)": slip(STEP, "y - s * g", cause="not at y_k"),
    "∇f(y_{k−1}) reused for ∇f(x_{k−1})": Fault(
        "igahd",
        {
            START: "x_prev, x, out, y = x0, x1, [], x0",
            "grad(x), grad(x_prev)": "grad(x), grad(y)",
        },
    ),
    "momentum capped at 0.99": slip(MOMENTUM, "min(1 - alpha / k, 0.99)"),
    "β = 0 taken for a default": subtle(DAMPING, "(beta or math.sqrt(s)) * math.sqrt(s)"),
    "stops when y_k is close to x_k": slip(STEP, f"x if np.allclose(x, y) else {STEP}"),
    "α rounded down": slip(MOMENTUM, "(1 - int(alpha) / k)"),
    "one gradient of x_k − x_{k−1}": slip("(g - g_prev)", "(grad(x - x_prev) - grad(0 * x))"),
    "x0 ignored": subtle(START, "x_prev, x, out = x1, x1, []", cause="x0 is ignored"),
    "x0 and x1 swapped": subtle(START, "x_prev, x, out = x1, x0, []", cause="swapped"),
    "restart after 1000 steps": slip(MOMENTUM, "(1 - alpha / ((k - 1) % 1000 + 1))"),
    "wrong beyond 1000 unknowns": slip(STEP, f"{STEP} * (np.arange(y.size) < 1000)"),
    "β capped at 1.95√s": subtle(DAMPING, f"min({DAMPING}, 1.95 * s)"),
    "s capped at 1": slip(STEP, "y - min(s, 1) * grad(y)"),
    "step off by 1e-10": subtle(STEP, "y - s * (1 + 1e-10) * grad(y)", cause="too few digits"),
    "stops when ‖∇f‖ < 1e-12": slip(STEP, f"{STEP} if np.linalg.norm(g) >= 1e-12 else x"),
    "gradient clipped at 1e8": slip(STEP, "y - s * np.clip(grad(y), -1e8, 1e8)"),
    "float32": slip(STEP, f"({STEP}).astype(np.float32)", cause="float32, not float64"),
    "list begins with x1": slip(KEEP, "out.append(x_prev)", cause="begins with x1"),
    "one array in every entry": Fault(
        "igahd",
        {START: "x_prev, x, out, z = x0, x1, [], x1.copy()", KEEP: "z[:] = x; out.append(z)"},
        cause="the same array",
    ),
    "counter from 0": unusable(COUNTER, "range(steps)", "off by one"),
    "one step short": unusable(COUNTER, "range(1, steps)", "returned 0 iterates"),
    "x0 overwritten": unusable("return out", "x0[:] = x; return out", "changed its argument x0"),
    "NaN at a minimiser": unusable(STEP, f"{STEP} * (g @ g) / (g @ g)", "not finite"),
    "division by β": unusable(DAMPING, f"{DAMPING} * beta / beta", "raised ZeroDivisionError"),
    "FISTA with Beck and Teboulle's momentum": Fault(
        "fista_rls",
        {
            "points = [x0, x1]": "points, t, t_next = [x0, x1], 1, 1",
            "(k - alpha) / k": "(t - 1) / t_next",
            "        points.append": "        t, t_next = t_next, 0.5 + (0.25 + t_next**2) ** 0.5\n"
            "        points.append",
        },
        cause="Beck and Teboulle",
    ),
    "FISTA with half the step": Fault("fista", {"s=s,": "s=s / 2,"}),
    "IGAHD-RLS with the printed z_k": Fault(
        "igahd_rls", {"z_prev / k": "z / k"}, cause="the z_k printed in Section 5"
    ),
    "IGAHD-RLS without relaxation": Fault("igahd_rls", {"(1 - s) * w + s * ": ""}),
    "IGAHD-RLS with prox step 1": Fault("igahd_rls", {"A @ x), lam)": "A @ x), 1)"}),
    "IPAHD with the counter from 2": Fault("ipahd", FROM_TWO, cause="off by one"),
    "IPAHD with b_k for h·b_k": Fault("ipahd", {"h * b(k)": "b(k)"}, cause="h·b_k belongs"),
    "IPAHD subtracting the gradient": Fault("ipahd", {"+ h * a": "- h * a"}, cause="wrong sign"),
    "IPAHD-NS with the printed β": Fault(
        "ipahd_ns", {"beta(k) * h /": "beta(1) * h /"}, cause="as Section 3.3 prints it"
    ),
    "IPAHD-NS with prox step θμ_k": Fault("ipahd_ns", {"theta / mu": "theta * mu"}),
}
