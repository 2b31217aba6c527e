# From a data frame to a table of estimates. Run `dsembench clients` in your working folder first.
import dsembench
import numpy as np
import pandas as pd

rng = np.random.default_rng(1)
means = rng.normal(50, 10, 30)
mood = means + rng.normal(0, 8, (70, 30))
for t in range(1, 70):
    mood[t] += 0.4 * (mood[t - 1] - means)
diary = pd.DataFrame(mood[20:]).reset_index(names="time").melt("time", var_name="person", value_name="mood")

fit = dsembench.fit("diary-ar", diary, id="person", columns="mood")
print(fit.estimates[["variable", "mean", "q2.5", "q97.5", "meaning"]].to_string())
