design: {N: [4], T: [10]}
parameters:
  mu:    {prior: "normal(0, 5)", truth: 2, participants: {prior: "half_normal(0, 1)", truth: 1}}
  phi:   {prior: "normal(0, 0.5)", truth: 0.4}
  b:     {prior: "normal(0, 1)", truth: 0.5}
covariates:
  stress: {level: within, simulate: "normal(0, 1)"}
between: [y1 = mu]
within:
  - y1 ~ normal(phi * lag(y1) + b * stress, 1)
derived:
  long_run: b / (1 - phi)
fitted:
  right: {}
  static: {parameters: {phi: null}, within: ["y1 ~ normal(b * stress, 1)"]}
samplers:
  gibbs: {warmup: 50, draws: 100}
