"""A fit that goes on until it is interrupted."""

import dsembench
import numpy as np
import pandas as pd

noise = np.random.default_rng(1).normal(size=2500)
diary = pd.DataFrame({"id": np.repeat(range(50), 50), "time": np.tile(range(50), 50), "y1": noise})
fit = dsembench.fit("model.yaml", diary, sampler="gibbs", chains=1, warmup=10, draws=1e6)
print("Returned draws:", str(len(fit.draws) > 0).upper())
