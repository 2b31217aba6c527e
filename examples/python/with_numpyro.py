"""NumPyro's NUTS, unchanged. JAX calls back for the density and takes its gradient as given."""

import dsembench
import jax
import numpy as np
from numpyro.infer import NUTS

jax.config.update("jax_enable_x64", True)
chain = dsembench.chain()
SHAPES = jax.ShapeDtypeStruct((), float), jax.ShapeDtypeStruct((chain.dimension,), float)


def evaluate(x: jax.Array) -> tuple[np.float64, dsembench.Array]:
    value, gradient = chain.density(x)
    return np.float64(-value), -gradient


def with_gradient(x: jax.Array) -> tuple[jax.Array, jax.Array]:
    value, gradient = jax.pure_callback(evaluate, SHAPES, x)
    return value, gradient


potential = jax.custom_vjp(lambda x: with_gradient(x)[0])
potential.defvjp(with_gradient, lambda gradient, weight: (weight * gradient,))

warmup, draws = chain.settings["warmup"], chain.settings["draws"]
nuts = NUTS(potential_fn=potential, target_accept_prob=chain.settings["adapt_delta"])
state = nuts.init(jax.random.PRNGKey(chain.seed), warmup, jax.numpy.asarray(chain.start()))
advance = jax.jit(lambda state: nuts.sample(state, (), {}))

for _ in range(warmup):
    state = advance(state)
jax.block_until_ready(state)
chain.end_warmup()
for _ in range(draws):
    state = jax.block_until_ready(advance(state))
    chain.record(state.z, energy=state.energy, diverging=state.diverging, n_steps=state.num_steps)
