# The likelihood-ratio test of separability on data that is separable. In separability/, p_value
# (a simulated null) is below 0.05 in one row of 20 at every size; p_asymptotic only with many epochs.
#   ./discern run jobs/separability-simulated.yaml
name: separability-simulated
seed: 1
data:
  simulate: separable-erp
  channels: 4
  times: 6
protocol:
  type: monte-carlo
  train-sizes: [30, 50, 100, 400, 1600]
  repetitions: 400
  common-draws: true
pipelines:
  two-step: [two-step-lda]
metrics: [error, two-step-error-limit, two-step-condition]
analyses: [{separability: {null-draws: 1999}}]
