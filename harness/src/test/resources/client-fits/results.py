"""What a fit returns, raises and leaves behind."""

import warnings

import dsembench
import numpy as np
import pandas as pd

ids = ["007", "NA", "=1+1", "Åse"]
mood = np.repeat([100, 200, 300, 400], 20) + np.random.default_rng(1).normal(size=80)
diary = pd.DataFrame({"id": np.repeat(ids, 20), "time": np.tile(range(20), 4), "y1": mood})

with warnings.catch_warnings(record=True) as raised:
    short = dsembench.fit("model.yaml", diary, sampler="gibbs", chains=2, warmup=200, draws=30)
(doubt,) = raised
assert doubt.category is dsembench.DsembenchWarning and doubt.filename == __file__
assert "these estimates" in str(doubt.message) and "convergence" in set(short.warnings.kind)
assert dict(short.draws.set_index(["chain", "draw"]).to_xarray().sizes) == {"chain": 2, "draw": 30}
assert np.allclose(short.draws[short.estimates.variable].mean(), short.estimates["mean"], rtol=1e-12)
assert list(short.people.query("variable == 'mu'").sort_values("mean").id) == ids
assert short.report.exists()
assert all(map(str.endswith, repr(short).splitlines()[1:], short.estimates.meaning))

numbered = diary.assign(id=np.repeat([2**60 + 1, 2**60, 5, 4], 20))
both = dsembench.fit("model.yaml", numbered, sampler=["gibbs", "gibbs-blocked"], chains=2, warmup=100, draws=1200)
assert both.folder != short.folder
assert pd.read_csv(short.folder / "summary.csv", float_precision="round_trip")["mean"].equals(short.estimates["mean"])
assert dict(both.draws.sampler.value_counts()) == {"gibbs": 2400, "gibbs-blocked": 2400}
means = both.people.query("variable == 'mu' and sampler == 'gibbs'").sort_values("mean")
assert list(means.id) == [2**60 + 1, 2**60, 5, 4]

other = dsembench.fit("model.yaml", diary, sampler="gibbs", chains=2, warmup=200, draws=30, seed=2)
with warnings.catch_warnings(record=True) as raised:
    ranked = dsembench.compare(short, other.folder)
assert set(ranked.fit) == {str(short.folder), str(other.folder)} and ranked.elpd_diff[0] == 0
assert len(raised) == 1 and not ranked.reliable.any()

for data, words in [
    (diary.assign(id=None), "the data frame, row 1: "),
    (diary[:0], "the data frame is empty"),
    (diary.drop(columns="id"), 'as in id="subject"'),
]:
    try:
        dsembench.fit("model.yaml", data)
    except dsembench.DsembenchError as error:
        assert words in str(error), error
    else:
        raise AssertionError(words)
print("The results are right.")
