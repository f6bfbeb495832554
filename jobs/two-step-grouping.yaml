# How to group the features of two-step LDA, on 16 channels x 16 times. Which grouping is best
# depends on the correlations and on the training size; `chosen` leaves it to cross-validation.
#   ./discern run jobs/two-step-grouping.yaml
name: two-step-grouping
seed: 1
grid:
  temporal: [0.3, 0.95]
data:
  simulate: separable-erp
  channels: 16
  times: 16
  spatial-correlation: 0.8
  temporal-correlation: $temporal
  target-rate: 0.5
protocol:
  type: monte-carlo
  train-sizes: [100, 200, 400, 1600]
  repetitions: 30
  common-draws: true
pipelines:
  by time: [two-step-lda]
  by channel: [{two-step-lda: {group-by: channel}}]
  at random: [{two-step-lda: {group-by: random}}]
  multi-step: [{multi-step-lda: {group-sizes: [16, 4]}}]
  chosen: [{two-step-lda: {group-by: {cv: [time, channel]}}}]
  shrinkage: [{shrinkage-lda: {gamma: cv}}]
metrics: [error, auc, bayes-error, two-step-error-limit]
