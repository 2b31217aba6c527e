# Real diaries, whose people enrol on different days.
data: {day: day, beep: beep, fill: 0}
covariates:
  x: &known {level: within}   # a rating
  z: *known
parameters:
  mu: {prior: "normal(0, 5)", participants: {prior: "half_normal(0, 1)"}}
  phi, b, c, trend: {prior: "normal(0, 1)"}
between: [y1 = mu + trend * t]
within:
  - y1 ~ normal(phi * lag(y1) + b * x + c * lag(z), 1)
