"""Correct solvers, written from the paper in ways that round differently."""

import math

import numpy as np


def igahd(grad, x0, x1, *, alpha, beta, s, steps):
    x_prev, x, out = x0, x1, []
    for k in range(1, steps + 1):
        g, g_prev, d = grad(x), grad(x_prev), beta * math.sqrt(s)
        y = x + (1 - alpha / k) * (x - x_prev) - d * (g - g_prev) - d / k * g_prev
        x_prev, x = x, y - s * grad(y)
        out.append(x)
    return out


def igahd_in_place(grad, x0, x1, *, alpha, beta, s, steps):
    x, move, g_prev, out = x1.copy(), x1 - x0, grad(x0), np.empty((steps, x0.size))
    for k in range(1, steps + 1):
        g = grad(x)
        move *= (k - alpha) / k
        g_prev *= (k - 1) / k
        g_prev -= g
        move += beta * s**0.5 * g_prev
        move -= s * grad(x + move)
        x += move
        out[k - 1], g_prev = x, g
    return out


def igahd_expanded(grad, x0, x1, *, alpha, beta, s, steps):
    """The terms in another order, on lists, as a generator."""
    u, v, d = list(x0), list(x1), math.sqrt(beta * beta * s)
    for k in range(1, steps + 1):
        y = [
            d * (1 - 1 / k) * g_prev - d * g + (alpha / k - 1) * x_prev + (2 - alpha / k) * x
            for x, x_prev, g, g_prev in zip(v, u, grad(v), grad(u), strict=True)
        ]
        u, v = v, [entry - g * s for entry, g in zip(y, grad(y), strict=True)]
        yield v


def igahd_two_sequences(grad, x0, x1, *, alpha, beta, s, steps):
    """Nesterov's form, in which z_k = v_k + x* replaces x_{k−1}. As t_1 = 0, z_1 = x0."""
    x, z, out = x1, x0, []
    for k in range(1, steps + 1):
        t = k / (alpha - 1)
        y = x + (z - x) / t - beta * math.sqrt(s) * grad(x)
        g = grad(y)
        x, z = y - s * g, z - s * t * g
        out.append(x)
    return out


def fista(grad, x0, x1, *, alpha, s, steps):
    return igahd_two_sequences(grad, x0, x1, alpha=alpha, beta=0, s=s, steps=steps)


def igahd_rls(A, y, prox, x0, x1, *, alpha, beta, s, lam, steps):
    def forward_backward(x):
        return prox(x + lam * A.T @ (y - A @ x), lam)

    x_prev, x, z_prev, out = x0, x1, x0 - forward_backward(x0), []
    for k in range(1, steps + 1):
        z = x - forward_backward(x)
        w = x + (1 - alpha / k) * (x - x_prev) - beta * math.sqrt(s) * (z - z_prev + z_prev / k)
        x_prev, x, z_prev = x, (1 - s) * w + s * forward_backward(w), z
        out.append(x)
    return out


def igahd_rls_by_gram_matrix(A, y, prox, x0, x1, *, lam, **parameters):
    forward, shift = np.eye(x0.size) - lam * A.T @ A, lam * A.T @ y
    return igahd_two_sequences(lambda x: x - prox(forward @ x + shift, lam), x0, x1, **parameters)


def fista_rls(A, y, prox, x0, x1, *, alpha, lam, steps):
    points = [x0, x1]
    for k in range(1, steps + 1):
        w = points[k] + (k - alpha) / k * (points[k] - points[k - 1])
        points.append(prox(w - lam * ((A @ w - y) @ A), lam))
    return points[2:]


def ipahd(grad, prox, x0, x1, *, alpha, beta, b, h, steps):
    x_prev, x, out = x0, x1, []
    for k in range(1, steps + 1):
        a = k / (k + alpha)
        y = x + a * (x - x_prev) + h * a * beta(k) * grad(x)
        x_prev, x = x, prox(y, h * k * (beta(k) + h * b(k)) / (k + alpha))
        out.append(x)
    return out


def ipahd_one_gradient(grad, prox, x0, x1, *, alpha, beta, b, h, steps):
    """Later gradients are read off the prox: ∇f(x_{k+1}) = (y_k − x_{k+1})/λ_k."""
    x, move, g, out = x1, x1 - x0, grad(x1), []
    for k in range(1, steps + 1):
        a = 1 - alpha / (k + alpha)
        y, step = x + a * (move + h * beta(k) * g), a * (h * beta(k) + h * h * b(k))
        x_next = prox(y, step)
        x, move, g = x_next, x_next - x, (y - x_next) / step
        out.append(x)
    return out


def ipahd_ns(prox, x0, x1, *, alpha, beta, b, h, theta, steps):
    x_prev, x, out = x0, x1, []
    for k in range(1, steps + 1):
        mu = theta * (k + alpha) / (theta * (k + alpha) + h * k * (beta(k) + h * b(k)))
        a = 1 - alpha / (k + alpha)
        y = x + a * (x - x_prev) + beta(k) * h / theta * a * (x - prox(x, theta))
        x_prev, x = x, mu * y + (1 - mu) * prox(y, theta / mu)
        out.append(x)
    return out


def ipahd_ns_by_envelope(prox, x0, x1, *, theta, **parameters):
    return ipahd_one_gradient(
        lambda x: (x - prox(x, theta)) / theta,
        lambda y, step: y + step / (step + theta) * (prox(y, step + theta) - y),
        x0,
        x1,
        **parameters,
    )


SOLVERS = {
    "igahd": (igahd, igahd_in_place, igahd_expanded, igahd_two_sequences),
    "fista": (fista,),
    "igahd_rls": (igahd_rls, igahd_rls_by_gram_matrix),
    "fista_rls": (fista_rls,),
    "ipahd": (ipahd, ipahd_one_gradient),
    "ipahd_ns": (ipahd_ns, ipahd_ns_by_envelope),
}
