design: {N: 4, T: 8}
data: {day: day, beep: beep, night: break}
covariates:
  x: {level: within, simulate: "normal(1, 1)"}
parameters:
  mu: {prior: "normal(0, 5)", truth: 2, participants: {prior: "half_normal(0, 1)", truth: 1}}
  phi, b, c: {prior: "normal(0, 0.5)", truth: [0.4, 0.5, 0.3]}
between: [y1 = mu]
within:
  - y1 ~ normal(phi * lag(y1) + b * x + c * lag(x), 1)
initial: stationary   # with a covariate
fitted:
  right: {}
  from-zero: {initial: null, covariates: {x: {level: within}}}
  stated: {initial: "y1 ~ normal(0, 2)"}
