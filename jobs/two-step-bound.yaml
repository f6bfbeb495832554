# Theorem 3 of Nguyen, Frenzel and Bandt: two-step LDA's error lies between the Bayes error and a
# bound that grows with the condition number of the temporal correlations (two_step_condition).
# The theorem is about known parameters, so the simulated error is a little above its limit.
# It is printed for equal priors; for others, two-step-error-bound applies its factor to the distance.
#   ./discern run jobs/two-step-bound.yaml
name: two-step-bound
seed: 1
grid:
  correlation: [0, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9]
data:
  simulate: separable-erp
  channels: 8
  times: 10
  temporal-correlation: $correlation
  response: random
  distance: 2
  target-rate: 0.5
protocol:
  type: monte-carlo
  train-sizes: [20000]
  repetitions: 20
pipelines:
  two-step: [two-step-lda]
metrics: [error, bayes-error, two-step-error-limit, two-step-error-bound, two-step-condition]
