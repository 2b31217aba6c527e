{design: {N: 4, T: 8, beeps: [2.5, 4], night: 3},
 parameters: {"phi[1:2]": {prior: "normal(0, 0.5)", truth: 1 / beeps}},
 within: ["y1 ~ normal(phi[1] * lag(y1), night)", "y2 ~ normal(phi[2] * lag(y2), 1)"],
 initial: ["y1 ~ normal(0, 2)"],
 missingness: {occasions: 0.1 + 0.3 * lag(skipped)}}
