# The one model that exact.py can fit.
title: The mean of normal responses with a known SD
design: {N: 10, T: 20}
parameters:
  mu: {prior: "normal(0, 5)", truth: 2}
indicators: [y1]
within:
  - y1 ~ normal(mu, 3)
